#include "core/routes/coarse_route.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "core/engine/coarse_level.h"

namespace arctour {
namespace {

// The coarse level has this many places for each clump...
constexpr Node kCoarsePerClump = 3;
// ...but each stands for so many of all places, within these limits...
constexpr Node kFewestPlacesPerCoarse = 3, kMostPlacesPerCoarse = 10;
// ...and it never has more than this.
constexpr Node kMostCoarsePlaces = 1600;
// Of places spread evenly over a plane, the share s that is dropped last holds √s of all the drops'
// costs. Over a city it holds up to 1.8 times that, and in clumps 2.4 to 5 times, at some s. That
// ratio stays near its peak for as long as the drops are whole clumps.
constexpr double kClumped = 2, kNearPeak = 0.85;
// Where legs come from a formula, a coarse level costs less, and pays among fainter clumps too.
constexpr double kClumpedPoints = 1.6;
// So it does among towns, which are clumps of this many places or more. A shortlist lacks the legs
// to put them in another order.
constexpr double kClumpedTowns = 1.4;
constexpr Node kPlacesPerTown = 10;
// The largest coarse level must also hold this share of those costs, or it says little of the
// route.
constexpr double kLeastCoarseShare = 0.6;
// A place is tried beside so many of its nearest.
constexpr std::size_t kInsertionNeighbours = 3;

double TotalCost(std::span<const NearLeg> legs) {
  double total = 0;
  for (const NearLeg& leg : legs) total += static_cast<double>(leg.cost);
  return total;
}

Node LargestLevel(Node place_count) {
  return std::min(place_count / kFewestPlacesPerCoarse, kMostCoarsePlaces);
}

// A tour that grows by insertion.
class Chain {
 public:
  Chain(const Ends& ends, const Graph& near, Distances& distances, StopCheck stop)
      : gate_(ends.gate()),
        near_(near),
        distances_(distances),
        stop_(stop),
        next_(ends.tour_size(), kNoNode),
        previous_(next_) {}

  void Link(Node tail, Node head) {
    next_[tail] = head;
    previous_[head] = tail;
  }

  // Puts the place beside one of its nearest in the tour. False if it fits beside none.
  bool Insert(Node place) {
    std::vector<std::pair<Cost, Node>> nearest;
    for (const Arc arc : near_.OutArcs(place)) {
      const Node other = near_.head(arc);
      if (other != gate_ && next_[other] != kNoNode) nearest.emplace_back(near_.cost(arc), other);
    }
    std::ranges::sort(nearest);
    nearest.resize(std::min(nearest.size(), kInsertionNeighbours));
    std::pair<Cost, Node> best = {kInfiniteCost / 2, kNoNode};
    for (const auto& [cost, other] : nearest) {
      for (const Node tail : {previous_[other], other}) {
        const Node head = next_[tail];
        best = std::min(best, {Leg(tail, place) + Leg(place, head) - Leg(tail, head), tail});
      }
    }
    if (best.second == kNoNode) return false;
    Link(place, next_[best.second]);
    Link(best.second, place);
    return true;
  }

  std::vector<Node> Tour() const {
    std::vector<Node> tour = {0};
    while (next_[tour.back()] != 0) tour.push_back(next_[tour.back()]);
    return tour;
  }

 private:
  Cost Leg(Node tail, Node head) const {
    if (const Arc arc = near_.Find(tail, head); arc != kNoArc) return near_.cost(arc);
    return tail == gate_ || head == gate_ ? kInfiniteCost : distances_.Between(tail, head, stop_);
  }

  Node gate_;
  const Graph& near_;
  Distances& distances_;
  StopCheck stop_;
  std::vector<Node> next_, previous_;
};

// The nodes of the tour that are left after some drops.
struct Level {
  Level(const Ends& whole, std::span<const NearLeg> drops)
      : owners(whole.tour_size()), ends(whole) {
    for (const NearLeg& drop : drops) owners[drop.from] = kNoNode;
    for (Node node = 0; node < owners.size(); ++node) {
      if (owners[node] == kNoNode) continue;
      owners[node] = nodes.size();
      nodes.push_back(node);
    }
    for (auto drop = drops.rbegin(); drop != drops.rend(); ++drop)
      owners[drop->from] = owners[drop->to];
    ends.place_count -= drops.size();
    if (ends.start) ends.start = owners[*ends.start];
    if (ends.end) ends.end = owners[*ends.end];
  }

  std::span<const Node> places() const { return std::span(nodes).first(ends.place_count); }

  std::vector<Node> nodes;
  std::vector<Node> owners;  // The index in `nodes` that stands for each node.
  Ends ends;
};

struct Clumps {
  Node count = 0;     // Roughly.
  double height = 0;  // How many times as uneven as those of a plane the drops are.
};

Clumps FindClumps(std::span<const NearLeg> drops, Node place_count) {
  const Node fine = place_count - LargestLevel(place_count);
  const double all = TotalCost(drops);
  if (drops.size() < fine || TotalCost(drops.subspan(fine)) <= kLeastCoarseShare * all) return {};
  Clumps clumps;
  double later = 0;
  for (std::size_t kept = drops.size(); kept > 0; --kept) {
    later += static_cast<double>(drops[kept - 1].cost);
    const Node left = place_count - kept + 1;
    const double height = later / all / std::sqrt(static_cast<double>(left) / place_count);
    clumps.height = std::max(clumps.height, height);
    if (height > kNearPeak * clumps.height) clumps.count = left;
  }
  return clumps;
}

}  // namespace

bool IsClumped(std::span<const NearLeg> drops, Node place_count) {
  return FindClumps(drops, place_count).height > kClumped;
}

Node CoarseLevelSize(std::span<const NearLeg> drops, Node place_count, bool formula) {
  const auto [count, height] = FindClumps(drops, place_count);
  const bool towns = count <= place_count / kPlacesPerTown;
  if (height <= (towns ? kClumpedTowns : formula ? kClumpedPoints : kClumped)) return 0;
  return std::min(std::max(kCoarsePerClump * count, place_count / kMostPlacesPerCoarse),
                  LargestLevel(place_count));
}

std::optional<Prices> SearchCoarsely(const Ends& ends, const Shortlist& shortlist,
                                     std::span<const NearLeg> drops, Distances& distances,
                                     EngineTask task,
                                     absl::FunctionRef<void(std::span<const Node>)> offer,
                                     Monitor& monitor) {
  const Node size = CoarseLevelSize(drops, ends.place_count, distances.IsFormula());
  if (size == 0) return std::nullopt;
  drops = drops.first(std::min<std::size_t>(ends.place_count - size, drops.size()));
  const Level level(ends, drops);
  const auto stop = [&] { return monitor.ShouldStop(); };
  std::optional<Graph> legs = distances.AllLegs(level.places(), Distances::kAffordableWork, stop);
  if (!legs) return std::nullopt;
  if (ends.open) legs = level.ends.WithGate(*legs);

  const Graph near = shortlist.ToGraph();
  const auto complete = [&](std::span<const Node> tour) {
    Chain chain(ends, near, distances, stop);
    for (Node tail = tour.back(); const Node head : tour) {
      chain.Link(level.nodes[std::exchange(tail, head)], level.nodes[head]);
    }
    for (auto drop = drops.rbegin(); drop != drops.rend(); ++drop) {
      if (monitor.Interrupted() || !chain.Insert(drop->from)) return;
    }
    offer(ends.RouteOf(chain.Tour()));
  };
  task.last_pool = kSecondPool;
  CoarseResult result = SearchLevel(*legs, level.owners, std::move(task), complete, monitor);
  if (result.tour.empty() || result.prices.heads.empty()) return std::nullopt;
  complete(result.tour);
  return std::move(result.prices);
}

}  // namespace arctour
