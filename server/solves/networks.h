// The networks that requests may name. Safe on any thread.

#pragma once

#include <chrono>
#include <map>
#include <mutex>

#include "absl/status/statusor.h"
#include "core/model/problem.h"

namespace arctour {

class Networks {
 public:
  struct Loaded {
    std::shared_ptr<const Network> network;
    std::chrono::system_clock::time_point time;
  };

  // Replaces the one of that name, which lives on for the jobs that have it.
  void Put(const std::string& name, std::shared_ptr<const Network> network);
  // InvalidArgument lists the names that there are.
  absl::StatusOr<std::shared_ptr<const Network>> Find(const std::string& name) const;
  std::map<std::string, Loaded> All() const;
  std::vector<std::string> names() const;

 private:
  mutable std::mutex mutex_;
  std::map<std::string, Loaded> by_name_;
};

}  // namespace arctour
