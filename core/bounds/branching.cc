#include "core/bounds/branching.h"

#include <algorithm>
#include <cmath>
#include <tuple>
#include <utility>

#include "core/tour/cover.h"

namespace arctour {
namespace {

// A branch that uses up the room under the cap is taken to be e^-kGrowth of one that uses none.
constexpr double kGrowth = 3;
// So many flaws are priced before one is chosen, or fewer if one promises a tree this small.
constexpr std::size_t kFlawsTried = 30;
constexpr double kSmallEnough = 0.3;

ResidualAssignment WithinCap(const Graph& graph, const Relaxation& relaxation, Cost cap) {
  std::vector<Node> tails, heads;
  std::vector<Cost> costs;
  std::vector<Arc> cover;
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    for (const Arc arc : graph.OutArcs(tail)) {
      if (relaxation.reduced[arc] > cap) continue;
      if (arc == relaxation.cover[tail]) cover.push_back(tails.size());
      tails.push_back(tail);
      heads.push_back(graph.head(arc));
      costs.push_back(relaxation.reduced[arc]);
    }
  }
  return {Graph(graph.node_count(), tails, heads, costs), std::move(cover)};
}

}  // namespace

Branching::Branching(const Graph& graph, const Relaxation& relaxation, Cost cap)
    : cap_(cap),
      assignment_(WithinCap(graph, relaxation, cap)),
      seen_(graph.node_count()),
      work_(graph.arc_count()) {
  const Graph& core = assignment_.graph();
  for (const auto& [cut, price] : relaxation.prices.cuts) {
    if (cut->borders.size() > 1) continue;  // Leaving a comb's exits unpaid only prunes less.
    const NodeSet& nodes = cut->borders.front().tails;
    PricedSet set{{}, static_cast<Node>(nodes.size()), relaxation.FinePrice(price)};
    for (const Node node : nodes) seen_[node] = 1;
    for (const Node tail : nodes) {
      for (const Arc arc : core.OutArcs(tail)) {
        if (seen_[core.head(arc)] != 0) set.inside.push_back({tail, arc});
      }
    }
    for (const Node node : nodes) seen_[node] = 0;
    if (set.price > 0) sets_.push_back(std::move(set));
  }
}

std::optional<std::vector<Node>> Branching::Step(StopCheck stop) {
  if (!std::exchange(started_, true)) return Examine(0, stop);
  Fork& fork = forks_.back();
  const Flaw& flaw = fork.flaw;
  const std::size_t branch = fork.next++;
  assignment_.GoBack(fork.mark);
  if (branch > 0 && branch <= flaw.links.size()) Keep(flaw, flaw.links[branch - 1]);
  fork.mark = assignment_.Now();

  if (fork.excess <= cap_ && branch < flaw.links.size()) {
    const Cost added = PriceOfChanging(flaw, flaw.links[branch], fork.excess);
    if (added == kInfiniteCost) return std::nullopt;
    assignment_.Mend();
    return Examine(fork.excess + added, stop);
  }
  if (flaw.set != nullptr && branch == flaw.links.size()) {
    // No arc is gained, so the exits stay.
    flaw.set->paid += flaw.unpaid;
    return Examine(fork.excess + flaw.unpaid * flaw.set->price, stop);
  }
  if (flaw.set != nullptr && branch > flaw.links.size()) flaw.set->paid -= flaw.unpaid;
  links_held_ -= flaw.links.size();
  forks_.pop_back();
  return std::nullopt;
}

// Forks on a flaw of the current cover.
std::optional<std::vector<Node>> Branching::Examine(Cost excess, StopCheck stop) {
  if (excess > cap_) return std::nullopt;
  flaws_.clear();
  FindCycles();
  std::optional<std::vector<Node>> tour;
  std::optional<Flaw> whole;
  if (flaws_.size() == 1) {
    tour = OrderOf(assignment_.graph(), assignment_.cover());
    whole = std::move(flaws_.back());
    flaws_.clear();
  }
  FindUnpaidSets(excess);
  // Past a tour with nothing left to pay lie the other tours, which all lose one of its arcs.
  Flaw& flaw = flaws_.empty() ? *whole : MostTellingFlaw(excess, stop);
  links_held_ += flaw.links.size();
  forks_.push_back({std::move(flaw), excess, assignment_.Now()});
  return tour;
}

void Branching::FindCycles() {
  const Node n = seen_.size();
  for (Node first = 0; first < n; ++first) {
    if (seen_[first] != 0) continue;
    std::vector<Link>& links = flaws_.emplace_back().links;
    for (Node tail = first; std::exchange(seen_[tail], 1) == 0; tail = assignment_.next(tail)) {
      if (!assignment_.forced(tail)) links.push_back({tail, assignment_.cover()[tail]});
    }
  }
  std::ranges::fill(seen_, 0);
  work_ += n;
}

void Branching::FindUnpaidSets(Cost excess) {
  const auto used = [&](Link link) { return assignment_.cover()[link.tail] == link.arc; };
  for (PricedSet& set : sets_) {
    work_ += set.inside.size();
    const Node exits = set.size - std::ranges::count_if(set.inside, used);
    if (exits <= set.paid + 1) continue;
    Flaw& flaw = flaws_.emplace_back(Flaw{{}, &set, exits - set.paid - 1});
    for (const Link link : set.inside) {
      if (used(link) || !assignment_.allowed(link)) continue;
      if (excess + assignment_.reduced(link) <= cap_) flaw.links.push_back(link);
    }
  }
}

// The flaw whose branches promise the smallest trees. A tree is taken to grow exponentially with
// the room that is left under the cap.
Branching::Flaw& Branching::MostTellingFlaw(Cost excess, StopCheck stop) {
  std::ranges::sort(flaws_, {}, [](const Flaw& flaw) {
    return std::tuple(flaw.links.size(), flaw.set, flaw.links.empty() ? 0 : flaw.links[0].arc);
  });
  if (flaws_.size() == 1) return flaws_[0];
  const double room = static_cast<double>(cap_ - excess + 1);
  const auto size = [&](Cost added) {
    return added > cap_ - excess ? 0 : std::exp(-kGrowth * static_cast<double>(added) / room);
  };
  Flaw* best = flaws_.data();
  double least = HUGE_VAL;
  for (Flaw& flaw : std::span(flaws_).first(std::min<std::size_t>(flaws_.size(), kFlawsTried))) {
    double total = flaw.set != nullptr ? size(flaw.unpaid * flaw.set->price) : 0;
    const ResidualAssignment::Mark start = assignment_.Now();
    for (std::size_t i = 0; i < flaw.links.size() && total < least; ++i) {
      if (i % 16 == 15 && stop()) break;
      const ResidualAssignment::Mark before = assignment_.Now();
      total += size(PriceOfChanging(flaw, flaw.links[i], excess));
      assignment_.GoBack(before);
      Keep(flaw, flaw.links[i]);
    }
    assignment_.GoBack(start);
    if (total < least) {
      least = total;
      best = &flaw;
    }
    if (least < kSmallEnough) break;
  }
  return *best;
}

Cost Branching::PriceOfChanging(const Flaw& flaw, Link link, Cost excess) {
  if (flaw.set == nullptr) {
    assignment_.Forbid(link);
  } else {
    assignment_.Force(link);
  }
  return assignment_.PriceOfMending(link.tail, cap_ - excess);
}

void Branching::Keep(const Flaw& flaw, Link link) {
  if (flaw.set == nullptr) {
    assignment_.Force(link);
  } else {
    assignment_.Forbid(link);
  }
}

}  // namespace arctour
