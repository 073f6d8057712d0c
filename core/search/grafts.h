// Splits the difference between two tours into grafts: sets of the donor's arcs that the parent can
// take and still be a cycle cover. The smallest are the alternating cycles: an arc of the donor, an
// arc of the parent backwards, and so on.
//
// On two-way roads, two good tours often share a stretch but drive it in opposite directions. Its
// alternating cycles are then of little use, so the donor can be driven backwards, which lines up
// just those stretches.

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
  explicit Grafts(const Candidates& candidates);

  // Both tours must stay as they are while their grafts are drawn.
  void Pair(const EliteTour& parent, const EliteTour& donor, bool backwards);
  // A graft that has not been drawn yet, good until the next call. Empty when none is left.
  std::span<const Link> Draw(Random& random);

 private:
  void Trace(Node tail);

  const Candidates& candidates_;
  const EliteTour* parent_ = nullptr;
  const EliteTour* donor_ = nullptr;
  bool backwards_ = false;
  std::vector<Node> differing_;  // The first `left_` are tails that differ, and may be undrawn.
  Node left_ = 0;
  std::vector<std::uint8_t> undrawn_;
  std::vector<Link> graft_;
};

}  // namespace arctour
