#include "core/routes/point_distances.h"

#include <algorithm>
#include <deque>
#include <memory>
#include <numeric>
#include <utility>

#include "core/points/point_tree.h"

namespace arctour {
namespace {

// A tree knows only the least price of its points, so a few cheap ones would widen every search.
// The points are ranked by price, and each tree takes this many times as many as the one before.
constexpr std::ptrdiff_t kTierGrowth = 6;
// A tree also ends where the prices leap by one part in this many of their range, as between towns.
constexpr Cost kMostLeaps = 30;

class PricedPoints {
 public:
  PricedPoints(const Points& points, std::vector<Node> members, std::vector<Cost> prices)
      : members_(std::move(members)), prices_(std::move(prices)), index_of_(points.size()) {
    for (Node index = 0; index < members_.size(); ++index) index_of_[members_[index]] = index;
    std::vector<Node> ranked = members_;
    std::ranges::sort(ranked, {}, [&](Node point) { return std::pair(PriceOf(point), point); });
    const Cost leap = (PriceOf(ranked.back()) - PriceOf(ranked.front())) / kMostLeaps;
    const auto leaps = [&](Node high, Node low) { return PriceOf(high) - PriceOf(low) > leap; };
    while (!ranked.empty()) {
      const auto above = std::adjacent_find(ranked.rbegin(), ranked.rend(), leaps);
      const auto lowest = above == ranked.rend() ? ranked.begin() : above.base() - 1;
      auto first = lowest + (ranked.end() - lowest) / kTierGrowth;
      if (PriceOf(*first) == PriceOf(*lowest)) first = lowest;
      tiers_.emplace_back(points, std::vector(first, ranked.end()), PriceOf(*first));
      ranked.erase(first, ranked.end());
    }
  }

  void From(Node index, Distances::Visit visit) const {
    Cost limit = kInfiniteCost;
    for (const Tier& tier : tiers_) {
      if (limit <= tier.least_price) continue;
      tier.tree.Search(members_[index], limit - tier.least_price - 1, [&](Node point, Cost cost) {
        if (cost + PriceOf(point) < limit) limit = visit(index_of_[point], cost);
        return limit == kInfiniteCost ? limit : limit - tier.least_price - 1;
      });
    }
  }

 private:
  struct Tier {
    Tier(const Points& points, std::vector<Node> members, Cost price)
        : tree(points, std::move(members)), least_price(price) {}
    PointTree tree;
    Cost least_price;
  };

  Cost PriceOf(Node point) const { return prices_[index_of_[point]]; }

  std::vector<Node> members_;
  std::vector<Cost> prices_;
  std::vector<Node> index_of_;
  std::deque<Tier> tiers_;  // The highest prices first.
};

}  // namespace

Cost PointDistances::Between(Node from, Node to, StopCheck /*stop*/) {
  return points_.Between(stops_[from], stops_[to]);
}

Distances::Search PointDistances::Among(std::span<const Node> places, std::vector<Cost> prices,
                                        Way /*way*/, StopCheck /*stop*/) {
  return std::bind_front(
      &PricedPoints::From,
      std::make_shared<PricedPoints>(points_, NodesAt(places, stops_), std::move(prices)));
}

std::optional<Graph> PointDistances::AllLegs(std::span<const Node> places,
                                             std::uint64_t /*most_work*/, StopCheck stop) {
  const std::size_t n = places.size();
  std::vector<Cost> costs(n * n, kInfiniteCost);
  for (Node from = 0; from < n; ++from) {
    if (stop()) return std::nullopt;
    for (Node to = 0; to < from; ++to) {
      costs[from * n + to] = costs[to * n + from] = Between(places[from], places[to], stop);
    }
  }
  return Graph::OfTable(n, std::move(costs));
}

std::vector<Node> PointDistances::FirstRoute(const Ends& ends, StopCheck stop) const {
  const Node last = ends.open ? ends.end.value_or(kNoNode) : kNoNode;
  std::vector<Node> route = {ends.start.value_or(last == 0 ? ends.place_count - 1 : 0)};
  std::vector<bool> taken(ends.place_count);
  taken[route.front()] = true;
  if (last != kNoNode) taken[last] = true;
  std::vector<Node> waiting(stops_.begin(), stops_.end());
  const auto is_taken = [&](Node point) { return taken[place_at_[point]]; };
  // A tree cannot forget a point, so it is built anew when half of its points have been visited.
  for (std::erase_if(waiting, is_taken); !waiting.empty(); std::erase_if(waiting, is_taken)) {
    const PointTree tree(points_, waiting);
    for (std::size_t step = 0; 2 * step < waiting.size(); ++step) {
      if (step % 256 == 0 && stop()) return {};
      Node nearest = kNoNode;
      Cost reach = kInfiniteCost;
      tree.Search(stops_[route.back()], reach, [&](Node point, Cost cost) {
        if (!is_taken(point)) nearest = place_at_[point], reach = cost - 1;
        return reach;
      });
      taken[route.emplace_back(nearest)] = true;
    }
  }
  if (last != kNoNode && last != route.front()) route.push_back(last);
  return route;
}

}  // namespace arctour
