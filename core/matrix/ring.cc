#include "core/matrix/ring.h"

#include <span>
#include <utility>

namespace arctour {

Ring::Ring(const Matrix& matrix, std::vector<Node> order)
    : matrix_(&matrix),
      most_(std::min(Matrix::kMissing, (Cost{1} << 60) / matrix.size())),
      order_(std::move(order)),
      places_(matrix.size()),
      legs_(size()),
      skews_(size() + 1) {
  Measure();
}

std::optional<Ring::Move> Ring::Price(const Exchange& exchange) const {
  // Each cut has two ends: 2i before it, and 2i + 1 after it, for the cuts in rising order.
  const int count = exchange.size / 2;
  std::array<Node, 3> cuts = {kNoNode, kNoNode, kNoNode};
  std::array<int, 6> ends = {}, joined_to = {};
  for (int i = 0; i < exchange.size; i += 2) {
    const Node one = places_[exchange.nodes[i]], other = places_[exchange.nodes[i + 1]];
    const bool ahead = Step(one, true) == other;
    cuts[i / 2] = ahead ? one : other;
    ends[ahead ? i + 1 : i] = 1;
  }
  if (cuts[0] == cuts[1] || cuts[1] == cuts[2] || cuts[0] == cuts[2]) return std::nullopt;
  for (int i = 0; i < exchange.size; ++i) {
    for (const Node cut : cuts) ends[i] += cut < cuts[i / 2] ? 2 : 0;
  }
  for (int i = 1; i < exchange.size; i += 2) {
    const int other = ends[(i + 1) % exchange.size];
    joined_to[ends[i]] = other;
    joined_to[other] = ends[i];
  }
  std::ranges::sort(cuts);
  const auto place_of = [&](int end) {
    return end % 2 == 0 ? cuts[end / 2] : Step(cuts[end / 2], true);
  };

  Move move = {cuts[0]};
  Cost skew = skews_.back();  // Of the new tour.
  for (const Node cut : std::span(cuts).first(count)) {
    move.gain += legs_[cut];
    skew -= skews_[cut + 1] - skews_[cut];
  }
  for (int exit = 0;;) {
    const int entry = joined_to[exit];
    const Node tail = order_[place_of(exit)], head = order_[place_of(entry)];
    move.gain -= Between(tail, head);
    skew += Between(head, tail) - Between(tail, head);
    if (entry == exchange.size - 1) break;
    exit = entry % 2 == 0 ? entry - 1 : entry + 1;
    move.stretches[move.count++] = {place_of(entry), place_of(exit)};
    if (exit > entry) continue;
    const Cost turning = skews_[place_of(entry)] - skews_[place_of(exit)];
    move.gain -= turning;
    skew -= 2 * turning;
  }
  if (move.count + 1 < count) return std::nullopt;
  move.turn = skew < 0;
  move.gain -= std::min<Cost>(skew, 0);
  return move;
}

void Ring::Apply(const Move& move) {
  const std::span stretches = std::span(move.stretches).first(move.count);
  std::size_t count = 1;
  for (const auto [entry, exit] : stretches)
    count += std::max(entry, exit) - std::min(entry, exit) + 1;
  laid_.resize(count);
  Stop* end = laid_.data();
  const auto link = [&](Node next) {
    Stop& last = end[-1];
    last.leg = Between(last.node, next);
    last.skew = Between(next, last.node) - last.leg;
  };
  *end++ = {order_[move.first_cut], 0, 0};
  for (const auto [entry, exit] : stretches) {
    link(order_[entry]);
    for (Node at = entry; at < exit; ++at) {
      *end++ = {order_[at], legs_[at], skews_[at + 1] - skews_[at]};
    }
    for (Node at = entry; at > exit; --at) {
      const Cost skew = skews_[at] - skews_[at - 1];
      *end++ = {order_[at], legs_[at - 1] + skew, -skew};
    }
    *end++ = {order_[exit], 0, 0};
  }
  Node place = move.first_cut;
  link(order_[Step(place + count - 1, true)]);
  const Cost old_skew = skews_[place + count];
  for (const auto [node, leg, skew] : laid_) {
    order_[place] = node;
    places_[node] = place;
    cost_ += leg - std::exchange(legs_[place], leg);
    skews_[place + 1] = skews_[place] + skew;
    ++place;
  }
  laid_.clear();
  if (const Cost shift = skews_[place] - old_skew; shift != 0) {
    for (Cost& skew : std::span(skews_).subspan(place + 1)) skew += shift;
  }
  if (!move.turn) return;
  std::ranges::reverse(order_);
  Measure();
}

void Ring::Measure() {
  cost_ = 0;
  for (Node place = 0; place < size(); ++place) {
    const Node node = order_[place], next = order_[Step(place, true)];
    places_[node] = place;
    cost_ += legs_[place] = Between(node, next);
    skews_[place + 1] = skews_[place] + Between(next, node) - legs_[place];
  }
}

}  // namespace arctour
