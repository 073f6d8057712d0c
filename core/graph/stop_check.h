// How a long computation asks whether to give up.

#pragma once

#include "absl/functional/function_ref.h"

namespace arctour {

using StopCheck = absl::FunctionRef<bool()>;

inline constexpr auto kNeverStop = [] { return false; };

// For a loop whose steps are too small to ask at each: asks once in some thousands of calls.
class RareCheck {
 public:
  explicit RareCheck(StopCheck stop) : stop_(stop) {}
  bool operator()() { return ++calls_ % 4096 == 0 && stop_(); }

 private:
  StopCheck stop_;
  unsigned calls_ = 0;
};

}  // namespace arctour
