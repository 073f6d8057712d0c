// Tabu search, kept local so that an iteration costs far less than O(n). Its moves are the ejection
// chain, the reversal and the double bridge.
//
// An iteration is a short walk from a random node. Each step kicks the tour, makes the arcs that
// the kick dropped tabu, takes every gainful move from the nodes that were touched, and goes on
// from one of them, though the tour is dearer. The tabu list keeps the walk from falling back. At
// its end the tabu is lifted for one more descent, and if the tour is still dearer, an undo log
// takes it back.

#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include "core/graph/random.h"
#include "core/graph/stop_check.h"
#include "core/search/candidates.h"
#include "core/search/double_bridge.h"
#include "core/search/ejection_chain.h"
#include "core/search/parts.h"
#include "core/search/reversal.h"
#include "core/search/tabu_list.h"
#include "core/tour/cover.h"

namespace arctour {

class TabuSearch {
 public:
  TabuSearch(const Candidates& candidates, const Parts& parts);

  // Takes gainful moves from every node until none is left.
  void Descend(Cover& tour, StopCheck stop);
  // One iteration. The tour never gets dearer.
  void Iterate(Cover& tour, Random& random);

 private:
  // Makes a move whatever it costs, and the arcs that it drops tabu.
  void Kick(Cover& tour, Node tail, Random& random);
  // A gainful move that drops the arc out of `tail`, or none.
  std::span<const Link> Improve(const Cover& tour, Node tail);
  void Touch(Node node);
  void Move(Cover& tour, std::span<const Link> exchange);
  void DescendFromTouched(Cover& tour, StopCheck stop);
  void ForgetMoves();

  Parts parts_;
  TabuList tabu_;
  EjectionChain chain_;
  Reversal reversal_;
  DoubleBridge bridge_;
  std::deque<Node> touched_;          // The tails whose moves are worth trying.
  std::vector<std::uint8_t> queued_;  // Whether a node is among them.
  std::vector<Link> undo_;            // The arcs that the moved tails had before.
  std::vector<std::uint8_t> moved_;   // Whether a tail is among them.
};

}  // namespace arctour
