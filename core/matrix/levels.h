// A map at every scale. The nodes are ranked so that each is the farthest, by round trip, from all
// before it. The first few then stand one in each district, the first few dozen one in each street,
// and so on: each start of the ranking is a level.
//
// Where nodes come in clumps, a node's nearest all lie in its own clump, so a search among near
// nodes cannot reorder the clumps. On a coarser level it can.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/random.h"
#include "core/graph/stop_check.h"
#include "core/matrix/matrix.h"

namespace arctour {

class Levels {
 public:
  // O(n²). Nothing if stopped.
  static std::optional<Levels> Of(const Matrix& matrix, StopCheck stop);

  std::span<const Node> ranking() const { return ranking_; }
  // The next coarser level, in rising order, if its nodes decide most of a tour's cost. Else none.
  std::vector<Node> CoarseNodes() const;
  // For each node, the place in CoarseNodes() of the one that is nearest to it.
  std::vector<Node> Owners(std::span<const Node> coarse) const;

  // Inserts the nodes that `tour` lacks, the farthest first, each where it costs least. O(n²). The
  // result may take a missing arc. Empty if stopped.
  std::vector<Node> Complete(std::vector<Node> tour, StopCheck stop) const;
  // A tour by insertion, in an order that chance has stirred.
  std::vector<Node> Draw(Random& random, StopCheck stop) const;

 private:
  explicit Levels(const Matrix& matrix) : matrix_(matrix), nearest_(matrix.size()) {}
  void Rank(Node node, Cost distance, std::vector<Cost>& distances);
  std::vector<Node> Insert(std::span<const Node> order, std::vector<Node> tour,
                           StopCheck stop) const;

  Matrix matrix_;
  Node fixed_ranks_ = 0;  // Those of an open route's gate and ends, which come first in any order.
  std::vector<Node> ranking_;
  std::vector<Cost> distances_;  // Of each, from the nearest before it.
  std::vector<Node> nearest_;    // To each node, of those on the next coarser level.
};

}  // namespace arctour
