// The legs between stops that a search may use when all would be too many: the likely ones.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"
#include "core/routes/distances.h"
#include "core/routes/ends.h"
#include "core/routes/thinning.h"

namespace arctour {

class Shortlist {
 public:
  explicit Shortlist(const Ends& ends) : ends_(ends) {}

  // Between two places. A leg may be added again.
  void Add(Node from, Node to, Cost distance) {
    tails_.push_back(from);
    heads_.push_back(to);
    costs_.push_back(distance);
  }

  // Adds the legs to and from each stop's nearest stops. Those alone would leave clusters of stops
  // apart, so it does the same within ever smaller samples of the stops, and returns their
  // thinning. Nothing if stopped.
  std::optional<Thinning> AddNeighbours(Distances& distances, StopCheck stop);

  // The graph of the legs, with an open route's gate.
  Graph ToGraph() const;

 private:
  Ends ends_;
  std::vector<Node> tails_, heads_;
  std::vector<Cost> costs_;
};

}  // namespace arctour
