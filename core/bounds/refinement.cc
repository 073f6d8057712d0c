#include "core/bounds/refinement.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace arctour {

Prices Refine(const Graph& coarse, const Prices& prices, std::span<const Node> owners) {
  Prices fine;
  std::vector<std::vector<Node>> clusters(coarse.node_count());
  for (Node node = 0; node < owners.size(); ++node) {
    clusters[owners[node]].push_back(node);
    fine.heads.push_back(prices.heads[owners[node]]);
  }
  for (const Subtour& subtour : prices.subtours) {
    Subtour& wider = fine.subtours.emplace_back(Subtour{{}, subtour.price});
    for (const Node owner : subtour.nodes) {
      wider.nodes.insert(wider.nodes.end(), clusters[owner].begin(), clusters[owner].end());
    }
  }
  // A cluster's own price makes its cheapest way out as good as a free arc within it.
  Rewards<double> rewards = prices.RewardsOn(coarse.node_count());
  rewards.Charge(prices.heads);
  for (const Node tail : prices.Tails(coarse.node_count())) {
    if (clusters[tail].size() < 2) continue;
    rewards.MoveTo(tail);
    double least = HUGE_VAL;
    for (const Arc arc : coarse.OutArcs(tail)) {
      least = std::min(least, static_cast<double>(coarse.cost(arc)) - rewards.To(coarse.head(arc)));
    }
    const double price = least - prices.heads[tail];
    if (price > 0) fine.subtours.push_back({std::move(clusters[tail]), price});
  }
  return fine;
}

}  // namespace arctour
