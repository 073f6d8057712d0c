#include "core/routes/reach.h"

#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/model/naming.h"

namespace arctour {
namespace {

// Components in an order in which no arc leads back to an earlier one.
struct Components {
  std::vector<Node> of;     // Each node's component.
  std::vector<Node> nodes;  // All nodes, by component.
  Node count = 0;
};

// Nodes in the order in which a depth-first search is done with them.
std::vector<Node> FinishingOrder(const Graph& graph) {
  std::vector<Node> order;
  std::vector<bool> seen(graph.node_count());
  std::vector<std::pair<Node, Arc>> stack;  // A node, and its next arc.
  const auto enter = [&](Node node) {
    if (!seen[node]) stack.emplace_back(node, graph.OutArcs(node).front());
    seen[node] = true;
  };
  for (Node root = 0; root < graph.node_count(); ++root) {
    for (enter(root); !stack.empty();) {
      auto& [node, arc] = stack.back();
      if (arc != *graph.OutArcs(node).end()) {
        enter(graph.head(arc++));
      } else {
        order.push_back(node);
        stack.pop_back();
      }
    }
  }
  return order;
}

// Kosaraju's algorithm.
Components StrongComponents(const Graph& graph) {
  const std::vector<Node> finished = FinishingOrder(graph);
  const Graph reversed = graph.Reversed();
  Components components;
  components.of.assign(graph.node_count(), kNoNode);
  const auto add = [&](Node node) {
    if (components.of[node] == kNoNode) {
      components.of[node] = components.count;
      components.nodes.push_back(node);
    }
  };
  for (auto root = finished.rbegin(); root != finished.rend(); ++root) {
    if (components.of[*root] != kNoNode) continue;
    std::size_t next = components.nodes.size();
    for (add(*root); next < components.nodes.size(); ++next) {
      for (const Arc arc : reversed.OutArcs(components.nodes[next])) add(reversed.head(arc));
    }
    ++components.count;
  }
  return components;
}

// The stops of each component that has any, in the components' order.
std::vector<std::vector<Node>> GroupStops(std::span<const Node> stops,
                                          const Components& components) {
  std::vector<std::vector<Node>> groups(components.count);
  for (const Node stop : stops) groups[components.of[stop]].push_back(stop);
  std::erase_if(groups, [](const auto& group) { return group.empty(); });
  return groups;
}

Obstacle NoRoute(const std::string& reason, std::vector<Node> nodes) {
  return {absl::StrCat("no route exists: ", reason, "."), std::move(nodes)};
}

// The stops that are cut off from `anchor`: those that it cannot reach if `inward` is set, and
// those that cannot reach it if `outward` is.
Obstacle CutOff(std::span<const Node> stops, Node anchor, bool inward, bool outward,
                const Graph& graph, const Problem& problem) {
  const std::vector<bool> reached = ReachedFrom(anchor, graph);
  const std::vector<bool> reaching = ReachedFrom(anchor, graph.Reversed());
  std::vector<Node> unreached, trapped;
  for (const Node stop : stops) {
    if (inward && !reached[stop]) {
      unreached.push_back(stop);
    } else if (outward && !reaching[stop]) {
      trapped.push_back(stop);
    }
  }
  std::string reason;
  if (!unreached.empty()) {
    absl::StrAppend(&reason, NamesOf(problem, unreached), " cannot be reached from ",
                    NameOf(problem, anchor), trapped.empty() ? "" : "; ");
  }
  if (!trapped.empty()) {
    absl::StrAppend(&reason, NamesOf(problem, trapped), " cannot be left for ",
                    NameOf(problem, anchor), ", as no way leads there");
  }
  unreached.insert(unreached.end(), trapped.begin(), trapped.end());
  return NoRoute(reason, std::move(unreached));
}

// Blames the smaller group, or both if they are of one size.
Obstacle Apart(const std::vector<Node>& one, const std::vector<Node>& other,
               const Problem& problem) {
  if (one.size() > other.size()) return Apart(other, one, problem);
  std::vector<Node> nodes = one;
  if (one.size() == other.size()) nodes.insert(nodes.end(), other.begin(), other.end());
  return NoRoute(absl::StrCat("no way leads from ", NamesOf(problem, one), " to ",
                              NameOf(problem, other.front()), ", nor the other way"),
                 std::move(nodes));
}

}  // namespace

std::variant<Stages, Obstacle> StagesOf(std::span<const Node> stops, const Graph& graph,
                                        const Problem& problem) {
  const Components components = StrongComponents(graph);
  const std::vector<std::vector<Node>> groups = GroupStops(stops, components);
  if (!IsOpen(problem) && groups.size() > 1) {
    // The fault is with the few, and on a tie with those away from the first stop.
    const Node first = problem.start.value_or(stops.front());
    const auto weight = [&](const std::vector<Node>& group) {
      return std::pair(group.size(), components.of[group.front()] == components.of[first]);
    };
    const Node anchor = std::ranges::max_element(groups, {}, weight)->front();
    return CutOff(stops, anchor, /*inward=*/true, /*outward=*/true, graph, problem);
  }

  std::vector<Node> stage_of(components.count, kNoNode);
  for (Node stage = 0; stage < groups.size(); ++stage) {
    stage_of[components.of[groups[stage].front()]] = stage;
  }
  // For each component, how many stages a walk can have passed before it.
  std::vector<Node> passed(components.count, 0);
  for (const Node node : components.nodes) {
    const Node component = components.of[node], stage = stage_of[component];
    if (stage != kNoNode && passed[component] < stage) {
      return Apart(groups[stage - 1], groups[stage], problem);
    }
    const Node onward = stage == kNoNode ? passed[component] : stage + 1;
    for (const Arc arc : graph.OutArcs(node)) {
      Node& count = passed[components.of[graph.head(arc)]];
      count = std::max(count, onward);
    }
  }
  if (problem.start && stage_of[components.of[*problem.start]] != 0) {
    return CutOff(stops, *problem.start, /*inward=*/true, /*outward=*/false, graph, problem);
  }
  if (problem.end && stage_of[components.of[*problem.end]] != groups.size() - 1) {
    return CutOff(stops, *problem.end, /*inward=*/false, /*outward=*/true, graph, problem);
  }
  Stages stages;
  for (const Node stop : stops) stages.push_back(stage_of[components.of[stop]]);
  return stages;
}

std::vector<bool> ReachedFrom(Node source, const Graph& graph) {
  std::vector<bool> reached(graph.node_count());
  reached[source] = true;
  for (std::vector<Node> stack = {source}; !stack.empty();) {
    const Node tail = stack.back();
    stack.pop_back();
    for (const Arc arc : graph.OutArcs(tail)) {
      if (!reached[graph.head(arc)]) stack.push_back(graph.head(arc));
      reached[graph.head(arc)] = true;
    }
  }
  return reached;
}

}  // namespace arctour
