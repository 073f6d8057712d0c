#include "core/matrix/sprint.h"

#include <algorithm>
#include <optional>
#include <span>
#include <utility>

namespace arctour {
namespace {

// The nodes tried for a move's first new edge, and for its second: a move costs their product.
constexpr std::size_t kNearest = 10, kSecondNearest = 6;
// The longest stretch that a kick moves. Longer ones reach further, and are seldom mended.
constexpr Node kLongestKick = 50;
// The moves after a kick that may not undo it. More make the walks longer, and no better.
constexpr int kTenure = 2;
constexpr int kMovesPerPoll = 64;

}  // namespace

Sprint::Sprint(const Matrix& matrix, const std::vector<Node>& tour, bool with_tabu_list,
               StopCheck stop)
    : with_tabu_list_(with_tabu_list),
      ring_(matrix, tour),
      best_(ring_),
      nearest_(matrix.size()),
      tabu_(matrix.size(), kNoNode) {
  for (Node node = 0; node < matrix.size() && !stop(); ++node) FindNearest(matrix, node);
  Restart(tour, stop);
}

void Sprint::Restart(const std::vector<Node>& tour, StopCheck stop) {
  ring_ = Ring(ring_.matrix(), tour);
  touched_.assign(tour.begin(), tour.end());
  queued_.assign(tour.size(), 1);
  while (!touched_.empty() && !stop()) Descend(kMovesPerPoll);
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
  std::ranges::sort(nearest, {}, [](Near near) { return std::pair(near.cost, near.node); });
}

void Sprint::Iterate(Random& random) {
  const Node n = ring_.size(), longest = std::min(kLongestKick, n / 3);
  Exchange kick = {.nodes = {}, .size = 6};
  Node place = random.Below(n);
  for (const int i : {0, 4, 2}) {
    kick.nodes[i] = ring_.order()[place % n];
    kick.nodes[i + 1] = ring_.order()[(place + 1) % n];
    place += 1 + random.Below(longest);
  }
  const std::optional<Ring::Move> move = ring_.Price(kick);
  if (!move) return;
  ring_.Apply(*move);
  Touch(kick);
  if (with_tabu_list_) {
    for (const int i : {0, 2, 4}) tabu_[kick.nodes[i]] = kick.nodes[i + 1];
    Descend(kTenure);
    for (const int i : {0, 2, 4}) tabu_[kick.nodes[i]] = kNoNode;
    Touch(kick);
  }
  Descend();
  if (ring_.cost() <= best_.cost()) {
    best_ = ring_;
  } else {
    ring_ = best_;
  }
}

void Sprint::Descend(int most_moves) {
  for (int moves = 0; moves < most_moves && !touched_.empty();) {
    const Node node = touched_.front();
    touched_.pop_front();
    queued_[node] = 0;
    if (Improve(node, true) || Improve(node, false)) ++moves;
  }
}

bool Sprint::Improve(Node first, bool ahead) {
  const Node second = ring_.Beside(first, ahead);
  const Cost dropped = ring_.Leg(first, ahead);
  for (const auto [third, cost] : nearest_[second]) {
    if (cost >= dropped) break;
    if (third == first || third == ring_.Beside(second, ahead) || IsTabu(second, third)) continue;
    for (const bool onward : {false, true}) {
      // With the edge behind `third` dropped, a path is left. With the one onward, a path and a
      // cycle.
      const Node fourth = ring_.Beside(third, onward == ahead);
      const Cost gain = dropped - cost + ring_.Leg(third, onward == ahead);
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
          if (Try(exchange, gain - next_cost + ring_.Leg(fifth, way))) return true;
        }
      }
    }
  }
  return false;
}

bool Sprint::Try(const Exchange& exchange, Cost open_gain) {
  const Node first = exchange.nodes[0], last = exchange.nodes[exchange.size - 1];
  if (first == last || IsTabu(first, last) || open_gain <= ring_.Between(first, last)) {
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
