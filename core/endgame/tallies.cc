#include "core/endgame/tallies.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <queue>

#include "absl/container/flat_hash_map.h"

namespace arctour {
namespace {

// A border's credits stay within its first count and the slots, or within its nodes if it sees
// direction. A cut that could pass this goes free of charge.
constexpr int kMostCredit = std::numeric_limits<Tallies::Credit>::max() - Front::kSlots;

bool CreditsFit(const Cut& cut) {
  const auto fits = [](const Border& border) {
    return border.other_inside.empty() ||
           std::max(border.tails.size(), border.other_inside.size()) <= kMostCredit;
  };
  return std::ranges::all_of(cut.borders, fits) &&
         (cut.borders.size() > 1 || cut.exits <= kMostCredit);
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

void Tallies::Life::Include(Life other) {
  first = std::min(first, other.first);
  last = std::max(last, other.last);
}

Tallies::Tallies(const Graph& graph, const Margins& margins, const Front& front)
    : crossings_(graph.arc_count()), duties_(front.steps.size()) {
  const std::vector<std::vector<Index>> parts = ListBorders(margins.tolls, graph.node_count());
  FindCrossings(graph, front);
  GrantToBorders();
  GrantToCuts(margins.tolls, parts);
  PlanRevisits(front);
}

std::vector<std::vector<Tallies::Index>> Tallies::ListBorders(std::span<const Toll> tolls,
                                                              Node node_count) {
  absl::flat_hash_map<std::pair<NodeSet, NodeSet>, Index> known;
  std::vector<std::vector<Index>> parts;
  for (const auto& [cut, price] : tolls) {
    std::vector<Index>& own = parts.emplace_back();
    if (!CreditsFit(*cut)) continue;
    for (const Border& border : cut->borders) {
      std::pair nodes(border.tails, border.other_inside);
      std::ranges::sort(nodes.first);
      std::ranges::sort(nodes.second);
      const auto [entry, fresh] = known.try_emplace(std::move(nodes), tallies_.size());
      if (fresh) tallies_.push_back({&border, LeastExits(border, node_count)});
      own.push_back(entry->second);
    }
    if (own.size() != 1 || cut->at_most) continue;
    Tally& only = tallies_[own.front()];
    only.count = std::max(only.count, cut->exits);
  }
  return parts;
}

void Tallies::FindCrossings(const Graph& graph, const Front& front) {
  std::vector<Index> in_tails(graph.node_count(), tallies_.size()), inside = in_tails;
  for (Index i = 0; i < tallies_.size(); ++i) {
    const Border& border = *tallies_[i].border;
    for (const Node node : border.tails) in_tails[node] = i;
    for (const Node node : border.inside()) inside[node] = i;
    const auto cross = [&](Arc arc, Offset way) {
      crossings_[arc].push_back({way, i});
      tallies_[i].life.Include({front.decided[arc], front.decided[arc]});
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

std::vector<Tallies::Offset> Tallies::Allot(std::span<const Life> lives, Offset width) {
  std::vector<std::pair<Node, std::size_t>> births;
  for (std::size_t i = 0; i < lives.size(); ++i) {
    if (!lives[i].empty()) births.emplace_back(lives[i].first, i);
  }
  std::ranges::sort(births);
  std::vector<Offset> offsets(lives.size());
  using Held = std::pair<Node, Offset>;  // Until which step.
  std::priority_queue<Held, std::vector<Held>, std::greater<>> held;
  for (const auto& [first, i] : births) {
    if (held.empty() || held.top().first >= first) {
      offsets[i] = std::exchange(size_, size_ + width);
    } else {
      offsets[i] = held.top().second;
      held.pop();
    }
    held.emplace(lives[i].last, offsets[i]);
  }
  return offsets;
}

void Tallies::GrantToBorders() {
  std::vector<Life> lives(tallies_.size());
  std::ranges::transform(tallies_, lives.begin(), &Tally::life);
  const std::vector<Offset> offsets = Allot(lives, 2);
  for (Index i = 0; i < tallies_.size(); ++i) {
    Tally& tally = tallies_[i];
    if (tally.life.empty()) continue;
    tally.exits = offsets[i];
    auto& grants = duties_[tally.life.first].grants;
    grants.emplace_back(tally.exits, tally.count);
    grants.emplace_back(tally.exits + 1, tally.count - Surplus(*tally.border));
    duties_[tally.life.last].settled.push_back(tally.exits);
  }
  for (std::vector<Crossing>& crossings : crossings_) {
    for (Crossing& crossing : crossings) crossing.credit += tallies_[crossing.tally].exits;
  }
}

void Tallies::GrantToCuts(std::span<const Toll> tolls, std::span<const std::vector<Index>> parts) {
  std::vector<int> credits(tolls.size());
  std::vector<Life> lives(tolls.size());
  for (std::size_t i = 0; i < tolls.size(); ++i) {
    if (parts[i].empty()) continue;
    credits[i] = tolls[i].cut->exits;
    for (const Index part : parts[i]) credits[i] -= tallies_[part].count;
    if (credits[i] <= 0) {
      first_excess_ -= credits[i] * tolls[i].price;
      for (const Index part : parts[i]) tallies_[part].price += tolls[i].price;
    } else if (credits[i] <= kMostCredit) {
      for (const Index part : parts[i]) lives[i].Include(tallies_[part].life);
    }
  }
  const std::vector<Offset> offsets = Allot(lives, 1);
  for (std::size_t i = 0; i < tolls.size(); ++i) {
    if (lives[i].empty()) continue;
    duties_[lives[i].first].grants.emplace_back(offsets[i], credits[i]);
    for (const Index part : parts[i]) tallies_[part].shares.push_back({offsets[i], tolls[i].price});
  }
}

void Tallies::PlanRevisits(const Front& front) {
  std::vector<Slots> changes(front.steps.size() + 1);
  for (Index i = 0; i < tallies_.size(); ++i) {
    const Tally& tally = tallies_[i];
    const auto [first, last] = tally.life;
    if (!tally.border->other_inside.empty() || tally.life.empty()) continue;
    std::fill(changes.begin() + first, changes.begin() + last, 0);
    Node last_to_join = 0;
    for (const Node node : tally.border->tails) {
      const Front::Stay& stay = front.stays[node];
      changes[std::max(stay.first, first)] ^= Bit(stay.slot);
      changes[std::max(stay.last + 1, first)] ^= Bit(stay.slot);
      last_to_join = std::max(last_to_join, stay.first);
    }
    Slots inside = 0;
    for (Node step = first; step < last; ++step) {
      inside ^= changes[step];
      if ((inside & front.steps[step].touched) == 0) continue;
      duties_[step].revisits.push_back({inside, tally.exits, i, step < last_to_join});
    }
  }
}

std::size_t Tallies::bytes() const {
  std::size_t bytes = sizeof(Tally) * tallies_.capacity();
  for (const auto& crossings : crossings_) bytes += sizeof(Crossing) * crossings.capacity();
  for (const Duties& duties : duties_) bytes += sizeof(Revisit) * duties.revisits.capacity();
  return bytes;
}

inline Cost Tallies::Raise(Index tally, Credit* credits) const {
  Cost due = tallies_[tally].price;
  for (const auto [credit, price] : tallies_[tally].shares) {
    const bool spent = credits[credit] == 0;
    due += spent ? price : 0;
    credits[credit] -= spent ? 0 : 1;
  }
  return due;
}

Cost Tallies::Charge(std::size_t step, std::span<const Arc, 2> arcs, Lacks lacks, Cost room,
                     Credit* credits) const {
  const Duties& duties = duties_[step];
  for (const auto& [credit, grant] : duties.grants) credits[credit] = grant;
  Cost due = 0;
  for (const Arc arc : arcs) {
    if (arc == kNoArc) continue;
    for (const auto [credit, tally] : crossings_[arc]) {
      if (credits[credit] > 0) {
        --credits[credit];
        continue;
      }
      ++credits[credit ^ 1];
      due += Raise(tally, credits);
      if (due > room) return due;
    }
  }
  const Slots ends = lacks.out ^ lacks.in;
  for (const auto& [inside, exits, tally, beyond_front] : duties.revisits) {
    if (((ends & inside) | credits[exits] | credits[exits + 1]) != 0) continue;
    if (!beyond_front && (lacks.out & inside) == 0) continue;
    credits[exits] = credits[exits + 1] = 1;
    due += Raise(tally, credits);
  }
  for (const Offset exits : duties.settled) {
    if ((credits[exits] | credits[exits + 1]) != 0) return room + 1;
  }
  return due;
}

}  // namespace arctour
