// The paper's form of a tour: one row for each arc, which also tells of the reverse arc, and for
// each node the rows where it is tail and head. With it the tabu list: the last 50 arcs that moves
// have added.

#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <span>
#include <utility>
#include <vector>

#include "core/graph/graph.h"
#include "core/textbook/move.h"

namespace arctour::textbook {

// The paper's length; it found that shorter lists let the search cycle.
inline constexpr std::size_t kTabuListLength = 50;

struct TourArc {
  Node tail, head;
  Cost cost;
  bool has_reverse;    // Whether the graph has head → tail...
  Cost reverse_cost;   // ...and its cost, else 0.
  std::uint32_t tabu;  // 0 if free to cut, else the place on the tabu list, 1 being the oldest.
};

class TourTable {
 public:
  // `order` must be a tour of `graph`, which must outlive the table. O(n log degree).
  TourTable(const Graph& graph, std::span<const Node> order);

  Row size() const { return static_cast<Row>(rows_.size()); }
  const TourArc& operator[](Row row) const { return rows_[row]; }
  Row RowWithTail(Node node) const { return row_with_tail_[node]; }
  Row RowWithHead(Node node) const { return row_with_head_[node]; }
  Cost cost() const { return cost_; }
  // The rows' tails.
  std::vector<Node> Order() const;

  // Makes a move whose arcs all exist, and puts the arcs it adds on the tabu list. An arc stays
  // tabu if a later move turns it round. O(n).
  void Apply(const Move& move);

 private:
  void Reverse(Row a, Row b);
  void SwapStretches(Row a, Row b, Row c);
  TourArc LookUp(Node tail, Node head) const;
  void AddArc(Row row, Node tail, Node head);
  // Fills in all that follows from the rows and the tabu list.
  void Reindex();

  const Graph& graph_;
  std::vector<TourArc> rows_;
  std::vector<Row> row_with_tail_, row_with_head_;
  std::deque<std::pair<Node, Node>> tabu_list_;  // Oldest first.
  Cost cost_ = 0;
};

}  // namespace arctour::textbook
