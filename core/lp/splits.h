// Chooses how to branch: on a border that the flow crosses a fractional number of times. Mostly
// that is a set; a set of two nodes is an edge, taken either way or not at all. A single arc is a
// candidate only where the flow takes its edge in full, since on two-way streets the arc back does
// nearly as well.
//
// The likely splits are tried out with a few pivots each (strong branching). What a split gained is
// remembered, and decides whether it is tried again.

#pragma once

#include <array>
#include <cstdint>
#include <optional>

#include "absl/container/flat_hash_map.h"
#include "core/cuts/flow.h"
#include "core/graph/stop_check.h"
#include "core/lp/program.h"

namespace arctour {

// Every tour crosses the border at most `exits` times, or more often.
struct Split {
  Border border;
  int exits;
};

class SplitChooser {
 public:
  // `flow` and `cost` are those of the program's optimum. Nothing if stopped, or if the flow is
  // whole.
  std::optional<Split> Choose(const Program& program, const Flow& flow, double cost, Cost best_tour,
                              std::uint64_t& work, StopCheck stop);

 private:
  // By a split's fingerprint: what each side gained for each exit that it moved.
  absl::flat_hash_map<std::uint64_t, std::array<double, 2>> gains_;
};

}  // namespace arctour
