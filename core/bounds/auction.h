// The assignment problem: give each node a successor of its own, at the least total cost. The
// answer is a cycle cover, and every tour is one.
//
// Bertsekas's auction with ε-scaling. A tail with no head bids for the one whose cost plus price is
// least, and raises that price by its margin over the second best, or by ε if that is more. When
// every tail has a head, each is within ε of its best. Then ε shrinks, and the tails that are no
// longer content bid again.
//
// The graph must have a cycle cover, or the bidding never ends. Prices can reach a small multiple
// of node count × the spread of the costs, so that product must stay below 2^57.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

struct Assignment {
  std::vector<Arc> arcs;     // Each tail's arc.
  std::vector<Cost> prices;  // Each head's price.
};

// The range of ε. It should start near the error in the starting prices.
struct BidSteps {
  Cost first, last;
};

// `costs` has an entry for each arc, and `prices` one for each node. Returns nothing if stopped.
std::optional<Assignment> Auction(const Graph& graph, std::span<const Cost> costs,
                                  std::vector<Cost> prices, BidSteps steps, StopCheck stop);

}  // namespace arctour
