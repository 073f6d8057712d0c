#include "core/roads/contraction.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <utility>

#include "core/roads/elimination.h"

namespace arctour {
namespace {

// With fewer searches to come, or more arcs a node, even setting out to contract is a loss.
constexpr std::uint64_t kFewestSearches = 24, kMostArcsPerNode = 8;

// Prices the links of an elimination, rank after rank: a node's link to one below it may lead via
// any that is lower still.
class Contractor {
 public:
  Contractor(const Graph& roads, Elimination elimination)
      : roads_(roads),
        reversed_(roads.Reversed()),
        shape_(std::move(elimination)),
        ends_(shape_.first),
        links_(shape_.neighbours.size()),
        row_(roads.node_count()) {
    result_.nodes = std::move(shape_.nodes);
    result_.first_in_core = shape_.first_in_core;
    result_.ranks.resize(size());
    for (Node rank = 0; rank < size(); ++rank) result_.ranks[result_.nodes[rank]] = rank;
    for (Node& node : shape_.neighbours) node = result_.ranks[node];
  }

  std::optional<Hierarchy> Run(StopCheck stop) && {
    ListLowerNeighbours();
    for (Node rank = 0; rank < size(); ++rank) {
      if ((rank % 4096 == 0 || result_.Below(rank).size() > 256) && stop()) return std::nullopt;
      PriceLinksDownFrom(rank);
    }
    result_.up = Pack(kUp, size());
    result_.down = Pack(kDown, shape_.first_in_core);
    for (Node rank = shape_.first_in_core; rank < size(); ++rank) {
      result_.core_arc_count += result_.up.OutArcs(rank).size();
    }
    return std::move(result_);
  }

 private:
  // What a link costs each way. Doubles hold these exactly, and have a vector minimum.
  using Both = double __attribute__((vector_size(2 * sizeof(double))));
  enum Way : std::uint8_t { kUp, kDown };
  struct Link {
    Both costs = {HUGE_VAL, HUGE_VAL};
  };

  Node size() const { return roads_.node_count(); }

  void ListLowerNeighbours() {
    std::vector<Arc>& first = result_.first_lower;
    first.resize(size() + 2);
    for (Node rank = 0; rank < size(); ++rank) {
      for (const Node other : shape_.Around(rank)) first[other + 2] += other > rank ? 1 : 0;
    }
    std::partial_sum(first.begin(), first.end(), first.begin());
    result_.lower.resize(first.back());
    for (Node rank = 0; rank < size(); ++rank) {
      for (const Node other : shape_.Around(rank)) {
        if (other > rank) result_.lower[first[other + 1]++] = rank;
      }
    }
  }

  // Each link joins the end of its lower node's row, so the rows are written anew in rising order.
  void PriceLinksDownFrom(Node rank) {
    for (const Way way : {kUp, kDown}) {
      const Graph& roads = way == kUp ? reversed_ : roads_;
      for (const Arc arc : roads.OutArcs(result_.nodes[rank])) {
        const Node other = result_.ranks[roads.head(arc)];
        if (other < rank) row_[other].costs[way] = static_cast<double>(roads.cost(arc));
      }
    }
    for (const Node via : result_.Below(rank)) {
      const Both costs = std::exchange(row_[via], {}).costs;
      if (via < shape_.first_in_core) {
        for (Arc link = shape_.first[via], end = ends_[via]; link < end; ++link) {
          const Both through = costs + Turned(links_[link].costs);
          Both& best = row_[shape_.neighbours[link]].costs;
          best = through < best ? through : best;
        }
      } else {
        Append(rank, via, Turned(costs));
      }
      Append(via, rank, costs);
    }
  }

  static Both Turned(Both costs) { return Both{costs[kDown], costs[kUp]}; }

  void Append(Node rank, Node other, Both costs) {
    shape_.neighbours[ends_[rank]] = other;
    links_[ends_[rank]++] = {costs};
  }

  // The graph of the links that can be taken this way, in the rows below `end`.
  Graph Pack(Way way, Node end) const {
    std::vector<Arc> first(size() + 1);
    std::vector<Node> heads;
    std::vector<Cost> costs;
    heads.reserve(links_.size());
    costs.reserve(links_.size());
    for (Node rank = 0; rank < size(); first[++rank] = heads.size()) {
      for (Arc link = shape_.first[rank]; rank < end && link < ends_[rank]; ++link) {
        if (links_[link].costs[way] == HUGE_VAL) continue;
        heads.push_back(shape_.neighbours[link]);
        costs.push_back(static_cast<Cost>(links_[link].costs[way]));
      }
    }
    return {std::move(first), std::move(heads), std::move(costs)};
  }

  const Graph& roads_;
  const Graph reversed_;
  Elimination shape_;      // With its neighbours as ranks.
  std::vector<Arc> ends_;  // Of the part of each row that has been written.
  std::vector<Link> links_;
  std::vector<Link> row_;  // From each lower rank to the one at hand.
  Hierarchy result_;
};

Cost CostOf(const Graph& graph, Node tail, Node head) {
  const Arc arc = graph.Find(tail, head);
  return arc == kNoArc ? kInfiniteCost : graph.cost(arc);
}

bool IsSparse(const Graph& roads) {
  return roads.arc_count() <= kMostArcsPerNode * roads.node_count();
}

Graph CoreOf(const Hierarchy& hierarchy) {
  std::vector<Arc> first = {0};
  std::vector<Node> heads;
  std::vector<Cost> costs;
  for (Node rank = hierarchy.first_in_core; rank < hierarchy.up.node_count(); ++rank) {
    for (const Arc arc : hierarchy.up.OutArcs(rank)) {
      heads.push_back(hierarchy.up.head(arc) - hierarchy.first_in_core);
      costs.push_back(hierarchy.up.cost(arc));
    }
    first.push_back(heads.size());
  }
  return {std::move(first), std::move(heads), std::move(costs)};
}

}  // namespace

Node Hierarchy::Via(Node tail, Node head) const {
  if (first_in_core == 0) return kNoNode;
  const Cost cost = std::min(CostOf(up, tail, head), CostOf(down, head, tail));
  for (const Node via : Below(std::min(tail, head))) {
    if (CostOf(down, via, tail) + CostOf(up, via, head) == cost) return via;
  }
  return kNoNode;
}

std::optional<Hierarchy> Contract(const Graph& roads, std::uint64_t searches, StopCheck stop) {
  if (searches >= kFewestSearches && IsSparse(roads)) {
    std::optional<Elimination> elimination = Eliminate(roads, searches, stop);
    if (!elimination) return std::nullopt;
    return Contractor(roads, *std::move(elimination)).Run(stop);
  }
  Hierarchy flat;
  flat.up = roads;
  flat.down = Graph(roads.node_count(), {}, {}, {});
  flat.nodes.resize(roads.node_count());
  std::iota(flat.nodes.begin(), flat.nodes.end(), 0);
  flat.ranks = flat.nodes;
  flat.core_arc_count = roads.arc_count();
  return flat;
}

std::optional<Backbone> BackboneOf(const Graph& roads, std::span<const Node> stops,
                                   StopCheck stop) {
  if (!IsSparse(roads) || 2 * stops.size() > roads.node_count()) return std::nullopt;
  std::optional<Elimination> elimination = EliminateBetween(roads, stops, stop);
  if (!elimination) return std::nullopt;
  const std::optional<Hierarchy> hierarchy = Contractor(roads, *std::move(elimination)).Run(stop);
  if (!hierarchy) return std::nullopt;
  Backbone backbone;
  backbone.roads = CoreOf(*hierarchy);
  backbone.reversed = backbone.roads.Reversed();
  for (const Node node : stops) {
    backbone.stops.push_back(hierarchy->ranks[node] - hierarchy->first_in_core);
  }
  return backbone;
}

}  // namespace arctour
