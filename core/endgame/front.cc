#include "core/endgame/front.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/graph/random.h"

namespace arctour {

std::optional<Front> Front::Along(std::span<const Node> order, const Graph& graph,
                                  const Margins& margins) {
  const Node n = graph.node_count();
  Front front = {
      InArcs(graph), {}, std::vector<Stay>(n), std::vector<Node>(graph.arc_count(), kNoNode)};
  const InArcs& in_arcs = front.in_arcs;
  std::vector<Arc> decided_out(n), decided_in(n);
  Slots free = ~Slots{0};
  Node joined = 0;
  for (Node index = 0; index < n; ++index) {
    const Node node = order[index];
    Step step = {node};
    const auto join = [&](Node other) {
      Stay& stay = front.stays[other];
      if (stay.first == kNoNode) {
        if (free == 0) return false;
        stay = {.first = index, .slot = static_cast<Slot>(std::countr_zero(free))};
        free ^= Bit(stay.slot);
        step.joining |= Bit(stay.slot);
        ++joined;
      }
      step.touched |= Bit(stay.slot);
      return true;
    };
    const auto decide = [&](Node tail, Node head, Arc arc) {
      if (front.decided[arc] != kNoNode) return true;
      const Node other = tail == node ? head : tail;
      if (!join(other)) return false;
      front.decided[arc] = index;
      const Slot from = front.stays[tail].slot, to = front.stays[head].slot;
      const std::uint64_t luck = Random(std::uint64_t{tail} * n + head).Next() / n;
      (tail == node ? step.outs : step.ins)
          .push_back({arc, other, from, to, graph.cost(arc), margins.excess[arc], luck});
      if (++decided_out[tail] == graph.OutArcs(tail).size()) step.last_chance.out |= Bit(from);
      if (++decided_in[head] == in_arcs[head].size()) step.last_chance.in |= Bit(to);
      return true;
    };
    bool fits = join(node);
    for (const Arc arc : graph.OutArcs(node)) fits = fits && decide(node, graph.head(arc), arc);
    for (const auto [tail, arc] : in_arcs[node]) fits = fits && decide(tail, node, arc);
    if (!fits) return std::nullopt;
    const auto rank = [](const Choice& choice) { return std::pair(choice.excess, choice.arc); };
    std::ranges::sort(step.outs, {}, rank);
    std::ranges::sort(step.ins, {}, rank);
    step.all_joined = joined == n;
    front.steps.push_back(std::move(step));
    front.stays[node].last = index;
    free |= Bit(front.stays[node].slot);
  }
  return front;
}

}  // namespace arctour
