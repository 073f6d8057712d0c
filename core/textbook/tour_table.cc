#include "core/textbook/tour_table.h"

#include <algorithm>

namespace arctour::textbook {

TourTable::TourTable(const Graph& graph, std::span<const Node> order)
    : graph_(graph), row_with_tail_(order.size()), row_with_head_(order.size()) {
  rows_.reserve(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    rows_.push_back(LookUp(order[i], order[(i + 1) % order.size()]));
  }
  Reindex();
}

std::vector<Node> TourTable::Order() const {
  std::vector<Node> order(size());
  std::ranges::transform(rows_, order.begin(), &TourArc::tail);
  return order;
}

void TourTable::Apply(const Move& move) {
  const std::span<const Row> cuts = move.cuts();
  if (move.is_reversal()) {
    Reverse(cuts[0], cuts[1]);
  } else {
    SwapStretches(cuts[0], cuts[1], cuts[2]);
  }
  Reindex();
}

void TourTable::Reverse(Row a, Row b) {
  if (b < a) {  // Start the table at row a, so that the stretch lies in one piece.
    std::rotate(rows_.begin(), rows_.begin() + a, rows_.end());
    b += size() - a;
    a = 0;
  }
  const TourArc first = rows_[a], second = rows_[b];
  std::reverse(rows_.begin() + a + 1, rows_.begin() + b);
  for (Row row = a + 1; row < b; ++row) {
    std::swap(rows_[row].tail, rows_[row].head);
    std::swap(rows_[row].cost, rows_[row].reverse_cost);
  }
  AddArc(a, first.tail, second.tail);
  AddArc(b, first.head, second.head);
}

void TourTable::SwapStretches(Row a, Row b, Row c) {
  const TourArc first = rows_[a], second = rows_[b], third = rows_[c];
  std::rotate(rows_.begin() + a + 1, rows_.begin() + b + 1, rows_.begin() + c + 1);
  AddArc(a, first.tail, second.head);
  AddArc(a + c - b, third.tail, first.head);
  AddArc(c, second.tail, third.head);
}

TourArc TourTable::LookUp(Node tail, Node head) const {
  const Arc reverse = graph_.Find(head, tail);
  return {.tail = tail,
          .head = head,
          .cost = graph_.cost(graph_.Find(tail, head)),
          .has_reverse = reverse != kNoArc,
          .reverse_cost = reverse != kNoArc ? graph_.cost(reverse) : 0,
          .tabu = 0};
}

void TourTable::AddArc(Row row, Node tail, Node head) {
  rows_[row] = LookUp(tail, head);
  tabu_list_.emplace_back(tail, head);
  if (tabu_list_.size() > kTabuListLength) tabu_list_.pop_front();
}

void TourTable::Reindex() {
  cost_ = 0;
  for (Row row = 0; row < size(); ++row) {
    TourArc& arc = rows_[row];
    row_with_tail_[arc.tail] = row_with_head_[arc.head] = row;
    cost_ += arc.cost;
    arc.tabu = 0;
  }
  std::uint32_t place = 0;
  for (const auto& [tail, head] : tabu_list_) {
    ++place;
    if (TourArc& arc = rows_[RowWithTail(tail)]; arc.head == head) arc.tabu = place;
    if (TourArc& turned = rows_[RowWithHead(tail)]; turned.tail == head) turned.tabu = place;
  }
}

}  // namespace arctour::textbook
