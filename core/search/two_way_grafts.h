// Splits the difference between two tours into grafts as if all streets were two-way: an edge that
// both tours take is no difference, whichever way they drive it. A graft is a cycle of edges, of
// the parent and of the donor in turn. It may reverse stretches of the parent, and so takes over a
// layout that the donor drives the other way round, wholly or in part.

#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/graph/random.h"
#include "core/search/candidates.h"
#include "core/search/elite_tour.h"
#include "core/tour/cover.h"

namespace arctour {

class TwoWayGrafts {
 public:
  explicit TwoWayGrafts(const Candidates& candidates);

  // Both tours must stay as they are while their grafts are drawn.
  void Pair(const EliteTour& parent, const EliteTour& donor);
  // A graft that has not been drawn yet, good until the next call. It passes over those that cost
  // more than `loss`. Empty when none is left.
  std::span<const Link> Draw(Random& random, Cost loss);

 private:
  // Of a stretch of the parent between two edges of the cycle. Stretch i has the ends 2i, where
  // the parent enters it, and 2i + 1.
  struct End {
    Node node;
    std::uint32_t joined_to;  // By an edge of the donor.
  };

  bool FindCycle(Random& random);
  // Takes an open edge of the parent (0) or of the donor (1), and returns where it leads.
  Node Step(Node from, int tour, Random& random);
  // Lists the ends, and returns what the dropped arcs cost.
  Cost CutStretches();
  // Adds the links of the subtour through this end to the graft, and takes their cost off `room`.
  bool LinkSubtour(std::uint32_t first, Cost& room);
  Node SizeOf(std::uint32_t stretch) const;

  const Candidates& candidates_;
  std::array<const EliteTour*, 2> tours_ = {};  // The parent and the donor.
  // For each node, a bit for each edge that only one tour has and no cycle has yet: the parent's
  // ahead and behind, then the donor's.
  std::vector<std::uint8_t> open_;
  std::vector<Node> differing_;  // The first `left_` are nodes that may have open edges.
  Node left_ = 0;
  std::vector<Node> walk_;                      // It leaves even places by an edge of the parent.
  std::vector<std::array<Node, 2>> walked_at_;  // Each node's even and odd place in it, or kNoNode.
  std::vector<Node> cycle_;                     // Its first edge is the parent's.
  std::vector<std::pair<Node, std::uint32_t>>
      cuts_;                           // A place in the parent, and one in the cycle.
  std::vector<std::uint32_t> end_at_;  // For each place in the cycle.
  std::vector<End> ends_;
  std::vector<std::uint8_t> linked_;  // For each stretch.
  std::vector<Link> graft_;
};

}  // namespace arctour
