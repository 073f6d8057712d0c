#include "core/tour/cover.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace arctour {

Cover::Cover(const Graph& graph, std::vector<Arc> arcs)
    : graph_(&graph),
      arcs_(std::move(arcs)),
      next_(node_count()),
      previous_(node_count()),
      order_(node_count()),
      seats_(node_count()),
      sizes_(node_count()) {
  for (Node tail = 0; tail < node_count(); ++tail) {
    next_[tail] = graph.head(arcs_[tail]);
    previous_[next_[tail]] = tail;
    cost_ += graph.cost(arcs_[tail]);
  }
  LayOut();
}

void Cover::LayOut() {
  const Node longest_piece = 4 * static_cast<Node>(std::sqrt(node_count()));
  std::fill(seats_.begin(), seats_.end(), Seat{kNoNode, 0});
  pieces_.clear();
  pieces_walked_ = cycle_count_ = 0;
  for (Node first = 0, place = 0; place < node_count(); ++first) {
    if (seats_[first].place != kNoNode) continue;
    const Node start = place;
    Node node = first;
    do {
      const Node begin = place;
      do {
        seats_[node] = {place, static_cast<std::uint32_t>(pieces_.size())};
        order_[place++] = node;
        node = next_[node];
      } while (node != first && place - begin < longest_piece);
      pieces_.push_back({begin, place, first, 0 - start});
    } while (node != first);
    sizes_[first] = place - start;
    ++cycle_count_;
  }
}

int Cover::CyclesAdded(std::span<const Link> exchange) const {
  const std::uint32_t k = exchange.size();
  cuts_.clear();
  for (std::uint32_t i = 0; i < k; ++i) {
    const Node tail = exchange[i].tail;
    cuts_.push_back({std::uint64_t{cycle(tail)} << 32 | rank(tail), i});
  }
  std::ranges::sort(cuts_, {}, &Cut::key);

  // The link before a cut's own leads to the stretch from that cut to the next on its cycle.
  int added = 0;
  next_link_.resize(k);
  for (std::uint32_t i = 0, first = 0; i < k; ++i) {
    const bool ends_cycle = i + 1 == k || cuts_[i + 1].key >> 32 != cuts_[i].key >> 32;
    const std::uint32_t before = (cuts_[i].link == 0 ? k : cuts_[i].link) - 1;
    next_link_[before] = cuts_[ends_cycle ? std::exchange(first, i + 1) : i + 1].link;
    added -= ends_cycle ? 1 : 0;
  }
  for (std::uint32_t first = 0; first < k; ++first) {
    if (next_link_[first] == k) continue;
    ++added;
    for (std::uint32_t i = first; next_link_[i] != k;) i = std::exchange(next_link_[i], k);
  }
  return added;
}

void Cover::CutAfter(Node node) {
  const auto [place, piece] = seats_[node];
  Piece& old = pieces_[piece];
  if (place + 1 == old.end) return;
  Piece part = old;  // Becomes the shorter half.
  if (place + 1 - old.begin < old.end - place) {
    part.end = old.begin = place + 1;
  } else {
    part.begin = old.end = place + 1;
  }
  for (Node i = part.begin; i < part.end; ++i) seats_[order_[i]].piece = pieces_.size();
  pieces_.push_back(part);
}

template <typename Visit>
void Cover::ForEachPiece(Node node, Visit visit) {
  const std::uint32_t first = seats_[node].piece;
  std::uint32_t piece = first;
  do {
    visit(pieces_[piece]);
    ++pieces_walked_;
    piece = seats_[next_[order_[pieces_[piece].end - 1]]].piece;
  } while (piece != first);
}

void Cover::Apply(std::span<const Link> exchange) {
  for (const Link& link : exchange) {
    if (std::exchange(sizes_[cycle(link.tail)], 0) != 0) --cycle_count_;
    CutAfter(link.tail);
  }
  for (const auto [tail, arc] : exchange) {
    cost_ += graph_->cost(arc) - graph_->cost(std::exchange(arcs_[tail], arc));
    next_[tail] = graph_->head(arc);
    previous_[next_[tail]] = tail;
    pieces_[seats_[tail].piece].cycle = kNoNode;
  }
  for (const Link& link : exchange) {
    if (cycle(link.tail) != kNoNode) continue;
    Node size = 0;
    ForEachPiece(link.tail, [&](Piece& piece) {
      piece.cycle = link.tail;
      piece.shift = size - piece.begin;
      size += piece.end - piece.begin;
    });
    sizes_[link.tail] = size;
    ++cycle_count_;
  }
  if (pieces_walked_ > node_count()) LayOut();
}

std::vector<Node> OrderOf(const Graph& graph, std::span<const Arc> arcs) {
  std::vector<Node> next(arcs.size()), order(arcs.size());
  std::ranges::transform(arcs, next.begin(), [&](Arc arc) { return graph.head(arc); });
  for (std::size_t i = 1; i < order.size(); ++i) order[i] = next[order[i - 1]];
  return order;
}

std::vector<Arc> ArcsOf(const Graph& graph, std::span<const Node> order) {
  std::vector<Arc> arcs(order.size());
  Node tail = order.back();
  for (const Node head : order) {
    arcs[tail] = graph.Find(tail, head);
    tail = head;
  }
  return arcs;
}

}  // namespace arctour
