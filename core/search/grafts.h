// Splits the difference between two tours into grafts: sets of the donor's arcs that the parent can
// take and still be a cycle cover. The smallest are the alternating cycles: an arc of the donor, an
// arc of the parent backwards, and so on.
//
// On two-way roads, two good tours often share a stretch but drive it in opposite directions. Its
// alternating cycles are then useless one by one, so there are two more ways to split.

#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/graph/random.h"
#include "core/search/candidates.h"
#include "core/search/elite_tour.h"
#include "core/tour/cover.h"

namespace arctour {

class Grafts {
 public:
  struct Way {
    // The donor is driven backwards, which lines up just the stretches that were opposed.
    bool backwards = false;
    // Cycles that run against the same stretch of the parent make one graft, which reverses it.
    bool bundled = false;
  };

  explicit Grafts(const Candidates& candidates);

  // Both tours must stay as they are while their grafts are drawn.
  void Pair(const EliteTour& parent, const EliteTour& donor, Way way);
  // A graft that has not been drawn yet, good until the next call. Empty when none is left.
  std::span<const Link> Draw(Random& random);

 private:
  void Trace(Node tail);

  const Candidates& candidates_;
  const EliteTour* parent_ = nullptr;
  const EliteTour* donor_ = nullptr;
  Way way_;
  std::vector<Node> differing_;  // The first `left_` are tails that differ, and may be undrawn.
  Node left_ = 0;
  std::vector<std::uint8_t> undrawn_;
  std::vector<Link> graft_;
};

}  // namespace arctour
