// A lower bound on every tour, and what each arc adds to it.
//
// Costs here are fine: `scale` of them make one of the graph's, so that prices can be fractions
// while all sums stay exact. For every tour,
//
//   scale × cost ≥ fine_bound + Σ reduced cost of its arcs + Σ price × (its exits beyond a cut's)
//
// and no term on the right is negative.

#pragma once

#include <optional>
#include <vector>

#include "core/bounds/rewards.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

// Any prices give a true bound; good ones give a high one. Both are in the graph's costs.
struct Prices {
  std::vector<double> heads;    // Added to each arc into a node. Empty for none.
  std::vector<PricedCut> cuts;  // Subtour cuts and combs. No price is negative.
  double error = 0;  // How far `heads` may be from the best: Anneal leaves its last temperature.
  // A good one, if any is known. Large sets are slow to price without it.
  std::vector<Node> tour = {};

  Rewards<double> RewardsOn(Node node_count) const;
  // All nodes, in the order in which their rewards are quickest to go through.
  std::vector<Node> Tails(Node node_count) const;
};

struct Relaxation {
  Cost scale = 1;
  Cost fine_bound = 0;
  std::vector<Cost> reduced;  // For each arc. Zero on the cover.
  std::vector<Arc> cover;     // Each tail's arc in the cheapest cycle cover at these prices.
  Prices prices;

  // No tour costs less.
  Cost bound() const { return BoundAbove(0); }
  // No tour costs less whose terms add up to `excess` or more.
  Cost BoundAbove(Cost excess) const;
  // Whether its bound is the higher, before rounding. The scales may differ.
  bool IsAbove(const Relaxation& other) const;
  Cost FinePrice(double price) const;
  Rewards<Cost> FineRewards(Node node_count) const;
};

// Keeping the heads' prices as they are takes one pass over the arcs, and gives no cover.
enum class Heads { kImproved, kKept };

// Solves the assignment problem under the cuts' prices, starting from the heads' prices. The
// graph must have a cycle cover. Returns nothing if stopped.
std::optional<Relaxation> Relax(const Graph& graph, Prices prices, StopCheck stop,
                                Heads heads_are = Heads::kImproved);

}  // namespace arctour
