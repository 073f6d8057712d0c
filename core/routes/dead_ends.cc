#include "core/routes/dead_ends.h"

#include <algorithm>
#include <optional>
#include <utility>

namespace arctour {
namespace {

// The way from a junction to the stop in its tree at which a free end of the route saves most.
struct Spur {
  Node tip = kNoNode;
  Cost in = 0, out = 0;  // From the junction to the tip, and back.
  // The longest way in or out along any side branch. Infinite if one lies further in than the tip.
  Cost side = 0;
};

// The dead ends that hold stops, as trees that hang from their junctions.
class Forest {
 public:
  Forest(const Graph& roads, const Graph& reversed, const Places& places)
      : roads_(roads),
        reversed_(reversed),
        places_(places),
        folded_(roads.node_count()),
        first_child_(roads.node_count(), kNoNode),
        next_sibling_(roads.node_count(), kNoNode) {
    const Ends& ends = places.ends;
    if (ends.HasFreeEnd()) spurs_.resize(roads.node_count());
    std::vector<Arc> arcs_left(roads.node_count());
    for (Node node = 0; node < roads.node_count(); ++node) {
      arcs_left[node] = roads.OutArcs(node).size() + reversed.OutArcs(node).size();
    }
    for (Node tip = 0; tip < roads.node_count(); ++tip) {
      for (Node node = tip; arcs_left[node] == 2 && !IsFixedEnd(node);) {
        const Arc out = CheapestLeft(roads, node), in = CheapestLeft(reversed, node);
        if (out == kNoArc || in == kNoArc || roads.head(out) != reversed.head(in)) break;
        const Node parent = roads.head(out);
        folded_[node] = true;
        arcs_left[node] = 0;
        arcs_left[parent] -= 2;
        if (HoldsStops(node)) Hang(node, parent, reversed.cost(in), roads.cost(out));
        node = parent;
      }
    }
    if (ends.open && !ends.start && !ends.end) UnfoldRoomyTrees();
  }

  // Of driving every tree.
  Cost cost() const { return cost_; }
  const std::vector<bool>& folded() const { return folded_; }
  bool IsJunction(Node node) const { return !folded_[node] && HoldsStops(node); }

  // Whether the route must start or end there.
  bool IsFixedEnd(Node node) const {
    const Ends& ends = places_.ends;
    const Node place = places_.of[node];
    return ends.open ? place == ends.start || place == ends.end : place == ends.start.value_or(0);
  }

  // Nothing unless an end of the route is free, and the junction has a tree.
  std::optional<Spur> SpurOf(Node junction) const {
    if (spurs_.empty() || first_child_[junction] == kNoNode) return std::nullopt;
    return spurs_[junction];
  }

  // The places in a junction's tree, in the order in which a trip first passes them. A spur's tip
  // is last.
  std::vector<Node> PlacesFrom(Node junction) const {
    std::vector<Node> places, ahead = {junction};
    while (!ahead.empty()) {
      const Node node = ahead.back();
      ahead.pop_back();
      if (places_.of[node] != kNoNode) places.push_back(places_.of[node]);
      for (Node child = first_child_[node]; child != kNoNode; child = next_sibling_[child]) {
        ahead.push_back(child);
      }
    }
    return places;
  }

 private:
  // The first child is the one on the spur.
  void Hang(Node node, Node parent, Cost in, Cost out) {
    cost_ += in + out;
    Node* link = &first_child_[parent];
    if (!spurs_.empty()) {
      Spur branch = SpurOf(node).value_or(Spur{node});
      branch.in += in;
      branch.out += out;
      const auto savings = [&](const Spur& spur) {
        return std::pair(places_.ends.end ? 0 : spur.out, spur.in);
      };
      Spur& spur = spurs_[parent];
      if (savings(branch) >= savings(spur)) {
        std::swap(spur, branch);
      } else {
        link = &next_sibling_[*link];
      }
      spur.side = std::max({spur.side, branch.side, branch.in, branch.out});
      if (branch.in > spur.in) spur.side = kInfiniteCost;
    }
    next_sibling_[node] = std::exchange(*link, node);
  }

  // A route could start and end in one tree. That saves a side branch, and costs an arc at the
  // junction. Where it might pay, the branches become trees of their own.
  void UnfoldRoomyTrees() {
    std::vector<Node> ahead;
    for (Node node = 0; node < roads_.node_count(); ++node) {
      if (IsJunction(node)) ahead.push_back(node);
    }
    // With just one junction, there is no such arc to save.
    for (std::size_t junctions = ahead.size(); !ahead.empty();) {
      const Node junction = ahead.back();
      ahead.pop_back();
      if (junctions > 1 && spurs_[junction].side <= LeastArcLeft(junction)) continue;
      for (Node child = std::exchange(first_child_[junction], kNoNode); child != kNoNode;
           child = next_sibling_[child]) {
        folded_[child] = false;
        cost_ -=
            roads_.cost(roads_.Find(junction, child)) + roads_.cost(roads_.Find(child, junction));
        ahead.push_back(child);
        ++junctions;
      }
      if (!HoldsStops(junction)) --junctions;
    }
  }

  bool HoldsStops(Node node) const {
    return places_.of[node] != kNoNode || first_child_[node] != kNoNode;
  }

  // The cheapest arc to a node that is not folded.
  Arc CheapestLeft(const Graph& graph, Node node) const {
    Arc best = kNoArc;
    for (const Arc arc : graph.OutArcs(node)) {
      if (!folded_[graph.head(arc)] && (best == kNoArc || graph.cost(arc) < graph.cost(best)))
        best = arc;
    }
    return best;
  }

  // The cost of the cheapest such arc, out or in. It is 0 if either way has none.
  Cost LeastArcLeft(Node node) const {
    const Arc out = CheapestLeft(roads_, node), in = CheapestLeft(reversed_, node);
    return out == kNoArc || in == kNoArc ? 0 : std::min(roads_.cost(out), reversed_.cost(in));
  }

  const Graph& roads_;
  const Graph& reversed_;
  const Places& places_;
  std::vector<bool> folded_;
  std::vector<Node> first_child_, next_sibling_;
  std::vector<Spur> spurs_;
  Cost cost_ = 0;
};

}  // namespace

Junctions FoldDeadEnds(const Graph& roads, const Graph& reversed, const Places& places) {
  const Ends& ends = places.ends;
  const Forest forest(roads, reversed, places);
  Junctions junctions;
  junctions.groups.extra_cost = forest.cost();
  const std::optional<Node> start = ends.open ? ends.start : ends.start.value_or(0);
  const auto add = [&](Foot foot, Node node, std::vector<Node> members) {
    if (members.front() == start) junctions.ends.start = junctions.nodes.size();
    if (ends.open && members.front() == ends.end) junctions.ends.end = junctions.nodes.size();
    junctions.nodes.push_back(node);
    junctions.feet.push_back(foot);
    junctions.groups.members.push_back(std::move(members));
  };
  for (Node node = 0; node < roads.node_count(); ++node) {
    if (!forest.IsJunction(node)) continue;
    std::vector<Node> members = forest.PlacesFrom(node);
    const std::optional<Spur> spur = forest.SpurOf(node);
    if (!spur) {
      add({node}, node, std::move(members));
      continue;
    }
    std::ranges::reverse(members);
    // The free end may lie in the tree of the fixed one.
    if (forest.IsFixedEnd(node)) {
      add({node}, node, {members.back()});
      members.pop_back();
    }
    add({node, spur->in, spur->out}, spur->tip, std::move(members));
    junctions.groups.extra_cost -= spur->in + spur->out;
  }
  junctions.in_dead_end = forest.folded();
  junctions.ends.place_count = junctions.nodes.size();
  junctions.ends.open = ends.open;
  junctions.groups.gate = junctions.ends.gate();
  if (ends.open) junctions.groups.members.push_back({ends.gate()});
  return junctions;
}

}  // namespace arctour
