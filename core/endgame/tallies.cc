#include "core/endgame/tallies.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <queue>

#include "absl/container/flat_hash_map.h"

namespace arctour {
namespace {

// A border's credits stay within its first count and the slots, or within its nodes if it sees
// direction. One that could pass a byte goes free of charge.
constexpr int kMostCredit = std::numeric_limits<std::uint8_t>::max() - kSlots;

bool CreditsFit(const Border& border, int count) {
  const std::size_t nodes = std::max(border.tails.size(), border.other_inside.size());
  return count <= kMostCredit && (border.other_inside.empty() || nodes <= kMostCredit);
}

// Any tour's exits less its entries.
int Surplus(const Border& border) {
  return static_cast<int>(border.tails.size()) - static_cast<int>(border.inside().size());
}

int LeastExits(const Border& border, Node node_count) {
  if (!border.other_inside.empty()) return std::max(Surplus(border), 0);
  return border.tails.size() % node_count == 0 ? 0 : 1;
}

}  // namespace

Tallies::Tallies(const Graph& graph, const Margins& margins, const Front& front)
    : room_(margins.room),
      parities_(graph, margins.tolls),
      crossings_(graph.arc_count()),
      duties_(front.steps.size()) {
  ListBorders(margins.tolls, graph.node_count());
  FindCrossings(graph, front);
  Grant();
  PlanRevisits(front);
}

// A subtour cut shares the tally of a parity's set.
void Tallies::ListBorders(std::span<const Toll> tolls, Node node_count) {
  absl::flat_hash_map<NodeSet, Index> shared;
  for (const NodeSet& set : parities_.sets()) {
    shared[set] = tallies_.size();
    tallies_.push_back({{set}});
  }
  for (const auto& [cut, price] : tolls) {
    if (cut->parity || cut->borders.size() != 1) continue;
    Border border = cut->borders.front();
    std::ranges::sort(border.tails);
    const int count = std::max(cut->exits, LeastExits(border, node_count));
    const auto same = shared.find(border.tails);
    if (same != shared.end() && count == 1 && !cut->at_most && !cut->directed()) {
      tallies_[same->second].price += price;
    } else if (CreditsFit(border, count)) {
      tallies_.push_back({std::move(border), count, cut->at_most, price});
    }
  }
}

void Tallies::FindCrossings(const Graph& graph, const Front& front) {
  std::vector<Index> in_tails(graph.node_count(), tallies_.size()), inside = in_tails;
  for (Index i = 0; i < tallies_.size(); ++i) {
    const Border& border = tallies_[i].border;
    for (const Node node : border.tails) in_tails[node] = i;
    for (const Node node : border.inside()) inside[node] = i;
    const auto cross = [&](Arc arc, Offset way) {
      crossings_[arc].push_back({way, i});
      tallies_[i].first = std::min(tallies_[i].first, front.decided[arc]);
      tallies_[i].last = std::max(tallies_[i].last, front.decided[arc]);
    };
    for (const Node tail : border.tails) {
      for (const Arc arc : graph.OutArcs(tail)) {
        if (inside[graph.head(arc)] != i) cross(arc, 0);
      }
    }
    for (const Node head : border.inside()) {
      for (const auto [tail, arc] : front.in_arcs[head]) {
        if (in_tails[tail] != i) cross(arc, 1);
      }
    }
  }
}

void Tallies::Grant() {
  std::vector<std::pair<Node, Index>> births;
  for (Index i = 0; i < tallies_.size(); ++i) {
    if (tallies_[i].has_arcs()) births.emplace_back(tallies_[i].first, i);
  }
  std::ranges::sort(births);
  using Held = std::pair<Node, Offset>;  // Until which step.
  std::priority_queue<Held, std::vector<Held>, std::greater<>> held;
  for (const auto& [first, i] : births) {
    Tally& tally = tallies_[i];
    if (held.empty() || held.top().first >= first) {
      tally.exits = std::exchange(credit_count_, credit_count_ + 2);
    } else {
      tally.exits = held.top().second;
      held.pop();
    }
    held.emplace(tally.last, tally.exits);
    duties_[first].grants.emplace_back(tally.exits, tally.count);
    duties_[first].grants.emplace_back(tally.exits + 1, tally.count - Surplus(tally.border));
    if (!tally.at_most) duties_[tally.last].settled.push_back(tally.exits);
  }
  for (std::vector<Crossing>& crossings : crossings_) {
    for (Crossing& crossing : crossings) crossing.credit += tallies_[crossing.tally].exits;
  }
}

void Tallies::PlanRevisits(const Front& front) {
  std::vector<Slots> changes(front.steps.size() + 1);
  std::vector<Node> joins(front.steps.size());
  for (Index i = 0; i < tallies_.size(); ++i) {
    const Tally& tally = tallies_[i];
    if (!tally.border.other_inside.empty() || !tally.has_arcs()) continue;
    const Node first = tally.first, last = tally.last;
    std::fill(changes.begin() + first, changes.begin() + last, 0);
    std::fill(joins.begin() + first, joins.begin() + last, 0);
    for (const Node node : tally.border.tails) {
      const Front::Stay& stay = front.stays[node];
      changes[std::max(stay.first, first)] ^= Bit(stay.slot);
      changes[std::max(stay.last + 1, first)] ^= Bit(stay.slot);
      ++joins[std::max(stay.first, first)];
    }
    Slots inside = 0;
    for (Node step = first, to_join = tally.border.tails.size(); step < last; ++step) {
      inside ^= changes[step];
      to_join -= joins[step];
      if ((inside & front.steps[step].touched) == 0) continue;
      duties_[step].revisits.push_back(
          {inside, tally.exits, i, to_join > 0, to_join < front.steps[step].to_join});
    }
  }
}

std::size_t Tallies::bytes() const {
  std::size_t bytes = parities_.bytes() + sizeof(Tally) * tallies_.capacity();
  for (const auto& crossings : crossings_) bytes += sizeof(Crossing) * crossings.capacity();
  for (const Duties& duties : duties_) bytes += sizeof(Revisit) * duties.revisits.capacity();
  return bytes;
}

inline Cost Tallies::Raise(Index tally, Word* words) const {
  const bool has_parities = tally < parities_.sets().size();
  return tallies_[tally].price + (has_parities ? parities_.ExitAgain(tally, words) : 0);
}

void Tallies::Open(std::size_t step, Word* words) const {
  Credit* credits = CreditsOf(words);
  for (const auto& [credit, grant] : duties_[step].grants) credits[credit] = grant;
}

Cost Tallies::Take(Arc arc, Word* words) const {
  Credit* credits = CreditsOf(words);
  Cost due = parities_.Take(arc, words);
  for (const auto [credit, tally] : crossings_[arc]) {
    if (credits[credit] > 0) {
      --credits[credit];
    } else {
      ++credits[credit ^ 1];
      due += Raise(tally, words);
    }
  }
  return due;
}

Cost Tallies::Close(std::size_t step, const PathEnds& ends, Word* words) const {
  Credit* credits = CreditsOf(words);
  Cost due = 0;
  for (const auto& [inside, exits, tally, more_inside, more_outside] : duties_[step].revisits) {
    if ((credits[exits] | credits[exits + 1]) != 0) continue;
    if (!more_inside && (ends.lacks.out & inside) == 0) continue;
    if (ends.AnyPathLeaves(inside) || (!more_outside && (ends.lacks.out & ~inside) == 0)) continue;
    credits[exits] = credits[exits + 1] = 1;
    due += Raise(tally, words);
  }
  for (const Offset exits : duties_[step].settled) {
    if ((credits[exits] | credits[exits + 1]) != 0) return room_ + 1;
  }
  return due;
}

}  // namespace arctour
