// Tabu search on ejection chains, kept local so that an iteration costs far less than O(n).
//
// An iteration kicks the tour at a random node, makes the arcs that the kick dropped tabu, and
// takes every gainful chain from the nodes that were touched. Then the tabu is lifted
// for one more descent, and if the tour ends up dearer, an undo log takes it back. Without the tabu
// list, the first chain would mostly undo the kick.

#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "core/graph/random.h"
#include "core/graph/stop_check.h"
#include "core/search/candidates.h"
#include "core/search/ejection_chain.h"
#include "core/search/parts.h"
#include "core/search/tabu_list.h"
#include "core/tour/cover.h"

namespace arctour {

class TabuSearch {
 public:
  TabuSearch(const Candidates& candidates, const Parts& parts);

  // Takes gainful chains from every node until none is left.
  void Descend(Cover& tour, StopCheck stop);
  // One iteration. The tour never gets dearer.
  void Iterate(Cover& tour, Random& random);

 private:
  void Touch(Node node);
  void Move(Cover& tour, std::span<const Link> exchange);
  void DescendFromTouched(Cover& tour, StopCheck stop);
  void ForgetMoves();

  const Parts& parts_;
  TabuList tabu_;
  EjectionChain chain_;
  std::deque<Node> touched_;          // The tails whose chains are worth trying.
  std::vector<std::uint8_t> queued_;  // Whether a node is among them.
  std::vector<Link> undo_;            // The arcs that the moved tails had before.
  std::vector<std::uint8_t> moved_;   // Whether a tail is among them.
};

}  // namespace arctour
