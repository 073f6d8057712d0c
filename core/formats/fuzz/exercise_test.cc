#include "core/formats/fuzz/exercise.h"

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <iterator>

namespace arctour::formats {
namespace {

// The seeds include each input on which a fuzzer once found a fault.
TEST(Fuzz, EverySeedAndEveryStartOfOneKeepsThePromises) {
  int count = 0;
  for (const auto& entry : std::filesystem::directory_iterator(ARCTOUR_FUZZ_SEEDS)) {
    std::ifstream file(entry.path(), std::ios::binary);
    const std::string seed(std::istreambuf_iterator<char>(file), {});
    for (const Format format : {Format::kDimacs, Format::kTsplib, Format::kJson}) {
      EXPECT_EQ(Exercise(format, seed), "") << entry.path();
    }
    for (std::size_t size = 0; size <= seed.size(); ++size, ++count) {
      EXPECT_EQ(Exercise(Format::kAuto, seed.substr(0, size)), "") << entry.path() << size;
    }
  }
  EXPECT_GT(count, 1000);
}

}  // namespace
}  // namespace arctour::formats
