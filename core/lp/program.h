// The linear program of a tour: a flow on some arcs, of which one unit leaves and enters each node,
// and which obeys some cuts. It is a plain value that carries its basis, so a copy goes on from
// where the original stood.

#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/bounds/relaxation.h"
#include "core/cuts/cut.h"
#include "core/graph/graph.h"

namespace arctour {

// Where a variable stands in the simplex method.
enum class Standing : std::uint8_t { kBasic, kAtLower, kAtUpper };

struct Column {
  Node tail, head;
  Cost cost;
  Standing standing = Standing::kAtLower;
  float length = 0;  // If basic, the square of its edge in the simplex method, or 0 if not known.
};

struct Row {
  std::shared_ptr<const Cut> cut;
  float leeway = 0;        // The exits by which a flow may break it and still count as optimal.
  bool is_branch = false;  // It holds in this part of the tree only, and is never dropped.
  Standing standing = Standing::kBasic;
  std::uint8_t grace = 0;  // The solves for which it may yet stay without a price.
  float length = 0;        // As for a column.
};

// Prices in the graph's costs, with the signs of bounds/relaxation.h.
struct Duals {
  std::vector<double> heads;  // Added to each arc into a node.
  std::vector<double> rows;   // Taken off an arc for each set of the row that it leaves.
};

struct Program {
  explicit Program(Node node_count) : degrees(std::size_t{2} * node_count, Standing::kBasic) {}

  // With the arcs of `tour`, which lists the nodes in order, and the arcs and cuts that the
  // relaxation favours.
  static Program First(const Graph& graph, const Relaxation& relaxation,
                       std::span<const Node> tour);

  // The simplex method's memory and time grow with the square of the rows. Splits may add a few.
  static std::size_t MostRows(std::size_t node_count);

  Node node_count() const { return degrees.size() / 2; }
  // Where each tail's columns start, and last where they all end.
  std::vector<Arc> FirstColumns() const;
  // Drops the last of `added` if they would be too many.
  void Fit(std::vector<Row>& added) const;
  // A column that is there already stays as it is.
  void Add(std::span<const Column> added);
  // For a program whose rows are all subtour cuts and combs.
  Prices PricesOf(const Duals& duals) const;

  std::vector<Column> columns;  // By tail, then head.
  std::vector<Row> rows;
  std::vector<Standing> degrees;  // Of the flow out of each node, then into each.
};

}  // namespace arctour
