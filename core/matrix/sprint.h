// A tabu search that needs no preparation, for a good tour of a matrix within milliseconds.
//
// An iteration swaps two short stretches of the tour, whatever that costs, and makes the dropped
// edges tabu for the next move. It then takes every gainful 3-opt move from the nodes that were
// touched. Since a matrix has every arc, a move can always close, and may reverse a stretch of any
// length.
//
// All edges of a remote node are long, so dropping one seems to gain much, and adding one to lose.
// Each node therefore has a potential, which is taken off its edges while a move is sought. A whole
// move gains the same with or without them.

#pragma once

#include <cstdint>
#include <deque>
#include <vector>

#include "core/graph/random.h"
#include "core/graph/stop_check.h"
#include "core/matrix/matrix.h"
#include "core/matrix/ring.h"

namespace arctour {

class Sprint {
 public:
  static constexpr Node kFewestNodes = 8;

  // Finds each node's nearest in O(n²), and descends from the tour. It must not iterate if `stop`
  // came to hold.
  Sprint(const Matrix& matrix, const std::vector<Node>& tour, bool with_tabu_list, StopCheck stop);

  // Forgets its tours, and descends from this one.
  void Restart(const std::vector<Node>& tour, StopCheck stop);
  // The best tour never costs more afterwards.
  void Iterate(Random& random);
  const Ring& best() const { return best_; }

 private:
  struct Near {
    Node node;
    Cost cost;  // The cheaper way, less the potentials.
  };

  void FindNearest(const Matrix& matrix, Node node);
  void FindPotentials();
  Cost Reduced(Cost cost, Node one, Node other) const {
    return cost - potentials_[one] - potentials_[other];
  }
  Cost ReducedLeg(Node node, bool ahead) const {
    return Reduced(ring_.Leg(node, ahead), node, ring_.Beside(node, ahead));
  }
  // A random one of so many places from `first` on, with a leaning to those whose leg is long.
  Node DrawPlace(Node first, Node count, Random& random) const;
  // Makes a gainful move from one of the touched nodes. False if none is left.
  bool Step();
  // Makes the first gainful move found that drops the edge from `first` to this side.
  bool Improve(Node first, bool ahead);
  bool Try(const Exchange& exchange, Cost open_gain);
  void Touch(const Exchange& exchange);
  bool IsTabu(Node one, Node other) const { return tabu_[one] == other || tabu_[other] == one; }

  bool with_tabu_list_;
  Ring ring_, best_;
  std::vector<std::vector<Near>> nearest_;
  std::vector<Cost> potentials_;
  std::deque<Node> touched_;          // The nodes whose moves are worth trying.
  std::vector<std::uint8_t> queued_;  // Whether a node is among them.
  std::vector<Node> tabu_;            // The neighbour that each node may not get back, or kNoNode.
};

}  // namespace arctour
