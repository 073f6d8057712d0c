#include "core/routes/reach.h"

#include <algorithm>
#include <optional>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/graph/strong_components.h"
#include "core/model/naming.h"

namespace arctour {
namespace {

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
                                        const Problem& problem, StopCheck stop) {
  const std::optional<Components> found = StrongComponents(graph, stop);
  if (!found) return Stages();
  const Components& components = *found;
  const std::vector<std::vector<Node>> groups = GroupStops(stops, components);
  if (groups.size() == 1) return Stages(stops.size(), 0);
  if (!IsOpen(problem)) {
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
  for (const Node node : stops) stages.push_back(stage_of[components.of[node]]);
  return stages;
}

}  // namespace arctour
