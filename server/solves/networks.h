// The networks that requests may name. Safe on any thread.

#pragma once

#include <map>
#include <mutex>

#include "absl/status/statusor.h"
#include "core/model/problem.h"

namespace arctour {

class Networks {
 public:
  // Replaces the one of that name, which lives on for the jobs that have it.
  void Put(const std::string& name, std::shared_ptr<const Network> network);
  // InvalidArgument lists the names that there are.
  absl::StatusOr<std::shared_ptr<const Network>> Find(const std::string& name) const;

 private:
  mutable std::mutex mutex_;
  std::map<std::string, std::shared_ptr<const Network>> by_name_;
};

}  // namespace arctour
