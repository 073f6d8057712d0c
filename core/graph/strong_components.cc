#include "core/graph/strong_components.h"

#include <algorithm>

namespace arctour {

// Tarjan's algorithm. It completes components from the last to the first.
std::optional<Components> StrongComponents(const Graph& graph, StopCheck stop,
                                           std::span<const Cost> limits) {
  struct Visit {
    Node node, number;  // `number` counts the nodes entered before.
    Node lowest;        // The least number in reach among nodes of no finished component.
    Arc next;
  };
  constexpr Node kUnseen = kNoNode, kDone = kNoNode - 1;
  std::vector<Node> numbers(graph.node_count(), kUnseen), unplaced;
  std::vector<Visit> stack;
  Node entered = 0;
  const auto enter = [&](Node node) {
    numbers[node] = entered++;
    stack.push_back({node, numbers[node], numbers[node], graph.OutArcs(node).front()});
    unplaced.push_back(node);
  };
  Components components;
  components.of.resize(graph.node_count());
  RareCheck stopped(stop);
  for (Node root = 0; root < graph.node_count(); ++root) {
    if (numbers[root] == kUnseen) enter(root);
    while (!stack.empty()) {
      if (stopped()) return std::nullopt;
      Visit& top = stack.back();
      const Arc end = *graph.OutArcs(top.node).end();
      while (!limits.empty() && top.next != end && graph.cost(top.next) >= limits[top.node]) {
        ++top.next;
      }
      if (top.next != end) {
        const Node head = graph.head(top.next++);
        top.lowest = std::min(top.lowest, numbers[head]);
        if (numbers[head] == kUnseen) enter(head);
        continue;
      }
      const Visit left = stack.back();
      stack.pop_back();
      if (left.lowest < left.number) {
        stack.back().lowest = std::min(stack.back().lowest, left.lowest);
        continue;
      }
      for (; numbers[left.node] != kDone; unplaced.pop_back()) {
        numbers[unplaced.back()] = kDone;
        components.of[unplaced.back()] = components.count;
        components.nodes.push_back(unplaced.back());
      }
      ++components.count;
    }
  }
  for (Node& component : components.of) component = components.count - 1 - component;
  std::ranges::reverse(components.nodes);
  return components;
}

}  // namespace arctour
