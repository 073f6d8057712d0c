#include "core/endgame/front.h"

#include <algorithm>
#include <ranges>
#include <utility>

#include "core/graph/random.h"

namespace arctour {
namespace {

class FrontBuilder {
 public:
  FrontBuilder(const Graph& graph, const Margins& margins)
      : graph_(graph),
        front_{InArcs(graph),
               {},
               std::vector<Front::Stay>(graph.node_count()),
               std::vector<Node>(graph.arc_count(), kNoNode)},
        room_(margins.room),
        excess_(margins.excess),
        to_join_(graph.node_count()) {}

  // Fails if the slots run out.
  bool AddStep(Node node) {
    step_ = {node};
    bool fits = Join(node);
    for (const Arc arc : graph_.OutArcs(node)) fits = fits && Decide(node, graph_.head(arc), arc);
    for (const auto [tail, arc] : front_.in_arcs[node]) fits = fits && Decide(tail, node, arc);
    if (!fits) return false;
    for (Front::Choice& out : step_.outs) {
      TakeDeposit(out, {.in = Bit(out.head)},
                  front_.in_arcs[out.other] | std::views::transform(&InArcs::Entry::arc));
    }
    for (Front::Choice& in : step_.ins) {
      TakeDeposit(in, {.out = Bit(in.tail)}, graph_.OutArcs(in.other));
    }
    const auto rank = [](const Front::Choice& one) { return std::pair(one.excess, one.arc); };
    std::ranges::sort(step_.outs, {}, rank);
    std::ranges::sort(step_.ins, {}, rank);
    step_.to_join = to_join_;
    front_.stays[node].last = index();
    free_ |= Bit(front_.stays[node].slot);
    front_.steps.push_back(std::move(step_));
    return true;
  }

  Front Finish() && { return std::move(front_); }

 private:
  Node index() const { return front_.steps.size(); }

  bool Join(Node node) {
    Front::Stay& stay = front_.stays[node];
    if (stay.first == kNoNode) {
      if (free_ == 0) return false;
      stay = {.first = index(), .slot = static_cast<Slot>(std::countr_zero(free_))};
      free_ ^= Bit(stay.slot);
      step_.joining |= Bit(stay.slot);
      --to_join_;
    }
    step_.touched |= Bit(stay.slot);
    return true;
  }

  bool Decide(Node tail, Node head, Arc arc) {
    if (front_.decided[arc] != kNoNode) return true;
    const Node other = tail == step_.node ? head : tail, n = graph_.node_count();
    if (!Join(other)) return false;
    front_.decided[arc] = index();
    const Slot from = front_.stays[tail].slot, to = front_.stays[head].slot;
    const std::uint64_t luck = Random(std::uint64_t{tail} * n + head).Next() / n;
    (tail == step_.node ? step_.outs : step_.ins)
        .push_back({arc, other, from, to, graph_.cost(arc), excess_[arc], luck});
    return true;
  }

  // `arcs` are all that can fill the lack, and the choice is one of them.
  void TakeDeposit(Front::Choice& choice, Lacks lack, const auto& arcs) {
    Cost least = room_ + 1;
    for (const Arc arc : arcs) {
      if (front_.decided[arc] == kNoNode) least = std::min(least, excess_[arc]);
    }
    if (least == 0) return;
    for (const Arc arc : arcs) excess_[arc] -= least;
    choice.excess -= least;
    step_.deposits.push_back({lack, least});
  }

  const Graph& graph_;
  Front front_;
  Cost room_;
  std::vector<Cost> excess_;  // Of each arc, less the deposits so far.
  Node to_join_;
  Slots free_ = ~Slots{0};
  Front::Step step_ = {};
};

}  // namespace

std::optional<Front> Front::Along(std::span<const Node> order, const Graph& graph,
                                  const Margins& margins) {
  FrontBuilder builder(graph, margins);
  for (const Node node : order) {
    if (!builder.AddStep(node)) return std::nullopt;
  }
  return std::move(builder).Finish();
}

}  // namespace arctour
