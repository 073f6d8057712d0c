#include "core/matrix/sprint.h"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>

namespace arctour {
namespace {

// The nodes tried for a move's first new edge, and for its second: a move costs their product.
constexpr std::size_t kNearest = 10, kSecondNearest = 6;
// The longest stretch that a kick moves. Longer ones reach further, and are seldom mended.
constexpr Node kLongestKick = 30;
// A kick drops the longest of so many legs, since most is to be gained there.
constexpr int kLegsDrawn = 3;
// Each sweep takes the potentials half of the way to their aim.
constexpr int kPotentialSweeps = 5;

}  // namespace

Sprint::Sprint(const Matrix& matrix, const std::vector<Node>& tour, bool with_tabu_list,
               StopCheck stop)
    : with_tabu_list_(with_tabu_list),
      ring_(matrix, tour),
      best_(ring_),
      nearest_(matrix.size()),
      potentials_(matrix.size()),
      tabu_(matrix.size(), kNoNode) {
  for (Node node = 0; node < matrix.size() && !stop(); ++node) FindNearest(matrix, node);
  FindPotentials();
  Restart(tour, stop);
}

void Sprint::Restart(const std::vector<Node>& tour, StopCheck stop) {
  ring_ = Ring(ring_.matrix(), tour);
  touched_.assign(tour.begin(), tour.end());
  queued_.assign(tour.size(), 1);
  while (!touched_.empty() && !stop()) Step();
  best_ = ring_;
}

void Sprint::FindNearest(const Matrix& matrix, Node node) {
  std::vector<Near>& nearest = nearest_[node];
  Cost limit = Matrix::kMissing;
  for (Node other = 0; other < matrix.size(); ++other) {
    const Cost cost = matrix(node, other);
    if (cost >= limit) continue;
    if (nearest.size() == kNearest) nearest.pop_back();
    nearest.insert(std::ranges::upper_bound(nearest, cost, {}, &Near::cost), {other, cost});
    if (nearest.size() == kNearest) limit = nearest.back().cost;
  }
  for (Near& near : nearest) near.cost = std::min(near.cost, matrix(near.node, node));
}

// A tour takes two edges of each node, so a potential aims at what leaves just two below zero.
void Sprint::FindPotentials() {
  for (int sweep = 0; sweep < kPotentialSweeps; ++sweep) {
    for (Node node = 0; node < ring_.size(); ++node) {
      std::array<Cost, 3> least = {kInfiniteCost, kInfiniteCost, kInfiniteCost};
      for (const Near near : nearest_[node]) {
        Cost cost = Reduced(near.cost, node, near.node);
        for (Cost& kept : least) {
          if (cost < kept) std::swap(cost, kept);
        }
      }
      if (least[2] < kInfiniteCost) potentials_[node] += (least[1] + least[2]) / 4;
    }
  }
  for (Node node = 0; node < ring_.size(); ++node) {
    for (Near& near : nearest_[node]) near.cost = Reduced(near.cost, node, near.node);
    std::ranges::sort(nearest_[node], {},
                      [](Near near) { return std::pair(near.cost, near.node); });
  }
}

Node Sprint::DrawPlace(Node first, Node count, Random& random) const {
  std::array<Node, kLegsDrawn> places = {};
  for (Node& place : places) place = (first + random.Below(count)) % ring_.size();
  return std::ranges::max(places, {},
                          [&](Node place) { return ring_.Leg(ring_.order()[place], true); });
}

void Sprint::Iterate(Random& random) {
  const Node n = ring_.size(), longest = std::min(kLongestKick, n / 3);
  Exchange kick = {.nodes = {}, .size = 6};
  Node place = 0;
  for (const int i : {0, 4, 2}) {
    place = DrawPlace(place + 1, i == 0 ? n : longest, random);
    kick.nodes[i] = ring_.order()[place];
    kick.nodes[i + 1] = ring_.Beside(kick.nodes[i], true);
  }
  const std::optional<Ring::Move> move = ring_.Price(kick);
  if (!move) return;
  ring_.Apply(*move);
  Touch(kick);
  if (with_tabu_list_) {
    for (const int i : {0, 2, 4}) tabu_[kick.nodes[i]] = kick.nodes[i + 1];
    Step();
    for (const int i : {0, 2, 4}) tabu_[kick.nodes[i]] = kNoNode;
    Touch(kick);
  }
  // Most descents lead back to the best tour, from which no move gains.
  while (ring_.cost() != best_.cost() && Step()) {
  }
  for (; !touched_.empty(); touched_.pop_back()) queued_[touched_.back()] = 0;
  if (ring_.cost() <= best_.cost()) {
    best_ = ring_;
  } else {
    ring_ = best_;
  }
}

bool Sprint::Step() {
  while (!touched_.empty()) {
    const Node node = touched_.front();
    touched_.pop_front();
    queued_[node] = 0;
    if (Improve(node, true) || Improve(node, false)) return true;
  }
  return false;
}

bool Sprint::Improve(Node first, bool ahead) {
  const Node second = ring_.Beside(first, ahead);
  const Cost dropped = ReducedLeg(first, ahead);
  for (const auto [third, cost] : nearest_[second]) {
    if (cost >= dropped) break;
    if (third == first || third == ring_.Beside(second, ahead) || IsTabu(second, third)) continue;
    for (const bool onward : {false, true}) {
      // With the edge behind `third` dropped, a path is left. With the one onward, a path and a
      // cycle.
      const Node fourth = ring_.Beside(third, onward == ahead);
      const Cost gain = dropped - cost + ReducedLeg(third, onward == ahead);
      if (!onward && Try({{first, second, third, fourth}, 4}, gain)) return true;
      for (const auto [fifth, next_cost] :
           std::span(nearest_[fourth]).first(std::min(kSecondNearest, nearest_[fourth].size()))) {
        if (next_cost >= gain) break;
        if (fifth == ring_.Beside(fourth, true) || fifth == ring_.Beside(fourth, false) ||
            IsTabu(fourth, fifth))
          continue;
        const bool within =
            ahead ? ring_.IsBetween(second, fifth, third) : ring_.IsBetween(third, fifth, second);
        for (const bool way : {ahead, !ahead}) {
          if (onward ? !within : (way == ahead) != (within && fifth != third)) continue;
          const Exchange exchange = {
              {first, second, third, fourth, fifth, ring_.Beside(fifth, way)}, 6};
          if (Try(exchange, gain - next_cost + ReducedLeg(fifth, way))) return true;
        }
      }
    }
  }
  return false;
}

bool Sprint::Try(const Exchange& exchange, Cost open_gain) {
  const Node first = exchange.nodes[0], last = exchange.nodes[exchange.size - 1];
  if (first == last || IsTabu(first, last) ||
      open_gain <= Reduced(ring_.Between(first, last), first, last)) {
    return false;
  }
  const std::optional<Ring::Move> move = ring_.Price(exchange);
  if (!move || move->gain <= 0) return false;
  ring_.Apply(*move);
  Touch(exchange);
  return true;
}

void Sprint::Touch(const Exchange& exchange) {
  for (const Node node : std::span(exchange.nodes).first(exchange.size)) {
    if (std::exchange(queued_[node], 1) == 0) touched_.push_back(node);
  }
}

}  // namespace arctour
