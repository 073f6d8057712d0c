#include "core/routes/streets.h"

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

namespace arctour {
namespace {

// Unless one junction in this many goes, the search saves less time than the new roads take.
constexpr std::size_t kWorthFolding = 20;

// The nodes from the first junction of a street to its last, in an order that can be driven.
struct StreetOfStops {
  std::vector<Node> nodes;
  bool two_way;
  std::size_t spare = 0;  // The junctions that the search can do without.
};

class StreetFinder {
 public:
  StreetFinder(const Graph& roads, const Graph& reversed, const Junctions& junctions,
               std::span<const Node> junction_at)
      : roads_(roads),
        reversed_(reversed),
        junctions_(junctions),
        junction_at_(junction_at),
        passed_(roads.node_count()) {
    const Ends& ends = junctions.ends;
    passed_[junctions.nodes[*ends.start]] = true;
    if (ends.open) passed_[junctions.nodes[*ends.end]] = true;
  }

  // The street through a junction, unless it has been found before or has no junction to spare.
  std::optional<StreetOfStops> Through(Node junction) {
    const std::optional<Sides> sides = SidesOf(junction);
    if (!sides) return std::nullopt;
    passed_[junction] = true;
    StreetOfStops street = {{junction}, sides->two_way};
    Extend(street, sides->behind);
    std::ranges::reverse(street.nodes);
    Extend(street, sides->ahead);
    const auto count = std::ranges::count_if(street.nodes, [&](Node one) { return HasStops(one); });
    street.spare = std::max<std::ptrdiff_t>(count - (street.two_way ? 2 : 1), 0);
    return street.spare > 0 ? std::optional(std::move(street)) : std::nullopt;
  }

 private:
  struct Sides {
    Node behind, ahead;
    bool two_way;
  };

  // Goes on from the street's last node to the last junction that lies that way.
  void Extend(StreetOfStops& street, Node next) {
    for (auto sides = SidesOf(next); sides && sides->two_way == street.two_way;
         sides = SidesOf(next)) {
      const Node from = street.nodes.back();
      passed_[street.nodes.emplace_back(next)] = true;
      next = sides->behind == from ? sides->ahead : sides->behind;
    }
    while (!HasStops(street.nodes.back())) street.nodes.pop_back();
  }

  // Nothing unless the node lies between two others, and no street has it yet.
  std::optional<Sides> SidesOf(Node node) const {
    if (passed_[node]) return std::nullopt;
    const std::array<Node, 3> outs = Neighbours(roads_, node), ins = Neighbours(reversed_, node);
    if (outs[0] == kNoNode || ins[0] == kNoNode) return std::nullopt;
    if (outs == ins && outs[1] != kNoNode && outs[2] == kNoNode)
      return Sides{ins[0], outs[1], true};
    if (outs != ins && outs[1] == kNoNode && ins[1] == kNoNode)
      return Sides{ins[0], outs[0], false};
    return std::nullopt;
  }

  // The first three that lie in no dead end.
  std::array<Node, 3> Neighbours(const Graph& graph, Node node) const {
    std::array<Node, 3> found = {kNoNode, kNoNode, kNoNode};
    std::size_t count = 0;
    for (const Arc arc : graph.OutArcs(node)) {
      if (!junctions_.in_dead_end[graph.head(arc)]) found[count++] = graph.head(arc);
      if (count == found.size()) break;
    }
    return found;
  }

  bool HasStops(Node node) const { return junction_at_[node] != kNoNode; }

  const Graph& roads_;
  const Graph& reversed_;
  const Junctions& junctions_;
  std::span<const Node> junction_at_;
  std::vector<bool> passed_;  // The route's ends are, from the start: they lie in no street.
};

class StreetFolder {
 public:
  StreetFolder(const Graph& roads, const Junctions& junctions, std::span<const Node> junction_at)
      : roads_(roads),
        given_(junctions),
        junction_at_(junction_at),
        gone_(junctions.in_dead_end),
        folded_(junctions.nodes.size()),
        node_count_(roads.node_count()) {
    result_.groups.extra_cost = junctions.groups.extra_cost;
  }

  void Fold(const StreetOfStops& street) {
    const std::span<const Node> nodes = street.nodes;
    Cost ahead = 0, back = 0, gap = 0, longest_gap = -1;
    std::size_t turn = 0;  // The first node beyond the longest gap.
    for (std::size_t i = 1; i < nodes.size(); ++i) {
      const Cost there = CostOf(nodes[i - 1], nodes[i]);
      const Cost home = street.two_way ? CostOf(nodes[i], nodes[i - 1]) : 0;
      ahead += there, back += home, gap += there + home;
      gone_[nodes[i]] = i + 1 < nodes.size();
      if (junction_at_[nodes[i]] == kNoNode) continue;
      if (gap > longest_gap) longest_gap = gap, turn = i;
      gap = 0;
    }
    Link(nodes.front(), nodes.back(), ahead);
    if (!street.two_way) return Add(nodes.front(), PlacesAlong(nodes));

    Link(nodes.back(), nodes.front(), back);
    const Cost trips = ahead + back - longest_gap;
    const Node first = AddLaneEnd(nodes.front(), trips), last = AddLaneEnd(nodes.back(), trips);
    Link(first, last, ahead);
    Link(last, first, back);
    result_.groups.extra_cost -= trips;
    std::vector<Node> from_last = PlacesAlong(nodes.subspan(turn));
    std::ranges::reverse(from_last);
    const Node group = result_.nodes.size();
    Add(first, PlacesAlong(nodes.first(turn)), group + 1);
    Add(last, std::move(from_last), group);
  }

  FoldedStreets Finish() && {
    Ends& ends = result_.ends;
    for (Node junction = 0; junction < folded_.size(); ++junction) {
      if (junction == given_.ends.start) ends.start = result_.nodes.size();
      if (junction == given_.ends.end) ends.end = result_.nodes.size();
      if (!folded_[junction]) Add(given_.nodes[junction], given_.groups.members[junction]);
    }
    ends.place_count = result_.nodes.size();
    ends.open = given_.ends.open;
    result_.groups.gate = ends.gate();
    if (ends.open) {
      result_.groups.members.push_back(given_.groups.members.back());
      result_.groups.partners.push_back(kNoNode);
    }
    for (Node tail = 0; tail < roads_.node_count(); ++tail) {
      for (const Arc arc : roads_.OutArcs(tail)) {
        if (!gone_[tail] && !gone_[roads_.head(arc)])
          Link(tail, roads_.head(arc), roads_.cost(arc));
      }
    }
    return {Graph(node_count_, tails_, heads_, costs_), std::move(result_)};
  }

 private:
  std::vector<Node> PlacesAlong(std::span<const Node> nodes) {
    std::vector<Node> places;
    for (const Node node : nodes) {
      if (junction_at_[node] == kNoNode) continue;
      folded_[junction_at_[node]] = true;
      const std::vector<Node>& members = given_.groups.members[junction_at_[node]];
      places.insert(places.end(), members.begin(), members.end());
    }
    return places;
  }

  Node AddLaneEnd(Node street_end, Cost trips) {
    Link(street_end, node_count_, trips / 2);
    Link(node_count_, street_end, trips - trips / 2);
    return node_count_++;
  }

  void Add(Node node, std::vector<Node> members, Node partner = kNoNode) {
    result_.nodes.push_back(node);
    result_.groups.members.push_back(std::move(members));
    result_.groups.partners.push_back(partner);
  }

  void Link(Node tail, Node head, Cost cost) {
    tails_.push_back(tail);
    heads_.push_back(head);
    costs_.push_back(cost);
  }

  Cost CostOf(Node tail, Node head) const { return roads_.cost(roads_.Find(tail, head)); }

  const Graph& roads_;
  const Junctions& given_;
  std::span<const Node> junction_at_;
  std::vector<bool> gone_;    // For each node, whether the new roads leave out its arcs.
  std::vector<bool> folded_;  // For each junction given, whether it lies in a street.
  Junctions result_;
  // The new roads.
  Node node_count_;
  std::vector<Node> tails_, heads_;
  std::vector<Cost> costs_;
};

}  // namespace

std::optional<FoldedStreets> FoldStreets(const Graph& roads, const Graph& reversed,
                                         const Junctions& junctions) {
  if (junctions.ends.HasFreeEnd()) return std::nullopt;
  std::vector<Node> junction_at(roads.node_count(), kNoNode);
  for (Node junction = 0; const Node node : junctions.nodes) junction_at[node] = junction++;
  StreetFinder finder(roads, reversed, junctions, junction_at);
  StreetFolder folder(roads, junctions, junction_at);
  std::size_t spared = 0;
  for (const Node node : junctions.nodes) {
    const std::optional<StreetOfStops> street = finder.Through(node);
    if (!street) continue;
    folder.Fold(*street);
    spared += street->spare;
  }
  if (spared * kWorthFolding < junctions.nodes.size()) return std::nullopt;
  return std::move(folder).Finish();
}

}  // namespace arctour
