// A tabu search that needs no preparation, for a good tour of a matrix within milliseconds.
//
// An iteration swaps two short stretches of the tour, whatever that costs, and makes the dropped
// edges tabu for the next few moves. It then takes every gainful 3-opt move from the nodes that
// were touched. Since a matrix has every arc, a move can always close, and may reverse a stretch of
// any length.

#pragma once

#include <cstdint>
#include <deque>
#include <limits>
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
    Cost cost;  // The cheaper way.
  };

  void FindNearest(const Matrix& matrix, Node node);
  void Descend(int most_moves = std::numeric_limits<int>::max());
  // Makes the first gainful move found that drops the edge from `first` to this side.
  bool Improve(Node first, bool ahead);
  bool Try(const Exchange& exchange, Cost open_gain);
  void Touch(const Exchange& exchange);
  bool IsTabu(Node one, Node other) const { return tabu_[one] == other || tabu_[other] == one; }

  bool with_tabu_list_;
  Ring ring_, best_;
  std::vector<std::vector<Near>> nearest_;
  std::deque<Node> touched_;          // The nodes whose moves are worth trying.
  std::vector<std::uint8_t> queued_;  // Whether a node is among them.
  std::vector<Node> tabu_;            // The neighbour that each node may not get back, or kNoNode.
};

}  // namespace arctour
