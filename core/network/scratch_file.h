// A path for a test's file, which is removed at the end.

#pragma once

#include <gtest/gtest.h>
#include <unistd.h>

#include <cstdio>
#include <fstream>
#include <string>

namespace arctour {

struct ScratchFile {
  explicit ScratchFile(const std::string& name)
      : path(testing::TempDir() + "arctour-" + std::to_string(getpid()) + "-" + name) {}
  ScratchFile(const std::string& name, const std::string& bytes) : ScratchFile(name) {
    std::ofstream(path, std::ios::binary) << bytes;
  }
  ScratchFile(const ScratchFile&) = delete;
  ~ScratchFile() { std::remove(path.c_str()); }

  const std::string path;
};

}  // namespace arctour
