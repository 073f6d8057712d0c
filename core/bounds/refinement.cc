#include "core/bounds/refinement.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

namespace arctour {

Prices Refine(const Graph& coarse, const Prices& prices, std::span<const Node> owners) {
  Prices fine;
  std::vector<std::vector<Node>> clusters(coarse.node_count());
  for (Node node = 0; node < owners.size(); ++node) {
    clusters[owners[node]].push_back(node);
    fine.heads.push_back(prices.heads[owners[node]]);
  }
  // A set of most nodes would be slow to price. A reward for leaving it is one for leaving the
  // others, and a charge for each arc into it.
  const auto add = [&](Cut cut, double price) {
    NodeSet& nodes = cut.borders.front().tails;
    if (cut.borders.size() == 1 && 2 * nodes.size() > owners.size()) {
      for (const Node node : nodes) fine.heads[node] += price;
      nodes = SmallerSide(std::move(nodes), owners.size());
    }
    fine.cuts.push_back({std::make_shared<Cut>(std::move(cut)), price});
  };
  for (const auto& [cut, price] : prices.cuts) {
    Cut wider = {{}, cut->exits};
    for (const Border& border : cut->borders) {
      NodeSet& nodes = wider.borders.emplace_back().tails;
      for (const Node owner : border.tails) {
        nodes.insert(nodes.end(), clusters[owner].begin(), clusters[owner].end());
      }
    }
    add(std::move(wider), price);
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
    if (price > 0) add(Cut::Leaving(std::move(clusters[tail])), price);
  }
  return fine;
}

}  // namespace arctour
