// Splits the difference between two tours into grafts: sets of the donor's arcs that the parent can
// take and still be a cycle cover. The smallest are the alternating cycles: an arc of the donor, an
// arc of the parent backwards, and so on.
//
// On two-way roads, two good tours often share a stretch but drive it in opposite directions. Its
// alternating cycles are then of little use, so the donor can be driven backwards, which lines up
// just those stretches.
//
// A long cycle bundles good changes with bad ones. A short graft takes only a part of it, and
// closes that with an arc that neither tour has, which also brings new arcs into the pool.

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
  // The same for the most gainful short graft from a random tail. Empty if it finds none.
  std::span<const Link> DrawShort(Random& random);

 private:
  Node GivenHead(Node tail) const { return (backwards_ ? donor_->previous : donor_->next)[tail]; }
  // kNoArc if the donor is driven backwards, and the candidates lack the arc.
  Arc GivenArc(Node tail) const;
  void Trace(Node tail);
  void TraceShort(Node first);

  const Candidates& candidates_;
  const EliteTour* parent_ = nullptr;
  const EliteTour* donor_ = nullptr;
  bool backwards_ = false;
  // The first `count_` are the tails that differ, and the first `left_` of those may be undrawn.
  std::vector<Node> differing_;
  Node count_ = 0, left_ = 0;
  std::vector<Arc> closing_;  // Each tail's arc to the head that a short graft has freed.
  std::vector<std::uint8_t> undrawn_;
  std::vector<Link> graft_;
};

}  // namespace arctour
