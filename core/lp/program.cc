#include "core/lp/program.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace arctour {
namespace {

// The first program has this many arcs out of each node, besides the tour's.
constexpr std::size_t kFirstArcs = 6;
// Maps take up to 1.6 rows for each node, and 1,300 in all.
constexpr std::size_t kRowsPerNode = 2, kSpareRows = 64, kMostRows = 1500;

}  // namespace

Program Program::First(const Graph& graph, const Relaxation& relaxation,
                       std::span<const Node> tour) {
  std::vector<Column> columns;
  std::vector<Arc> arcs;
  Node tail = tour.back();
  for (const Node next : tour) {
    arcs.clear();
    for (const Arc arc : graph.OutArcs(tail)) arcs.push_back(arc);
    const auto count = static_cast<std::ptrdiff_t>(std::min(arcs.size(), kFirstArcs));
    std::ranges::partial_sort(arcs, arcs.begin() + count, {},
                              [&](Arc arc) { return std::pair(relaxation.reduced[arc], arc); });
    arcs.resize(count);
    arcs.push_back(graph.Find(tail, next));
    for (const Arc arc : arcs) columns.push_back({tail, graph.head(arc), graph.cost(arc)});
    tail = next;
  }
  Program program(graph.node_count());
  program.Add(columns);
  std::vector<Row> rows;
  for (const PricedCut& priced : relaxation.prices.cuts) {
    Cut cut = *priced.cut;
    for (Border& border : cut.borders) {
      border.tails = SmallerSide(std::move(border.tails), graph.node_count());
    }
    rows.push_back({std::make_shared<Cut>(std::move(cut))});
  }
  program.Fit(rows);
  program.rows = std::move(rows);
  return program;
}

std::size_t Program::MostRows(std::size_t node_count) {
  return std::min(kRowsPerNode * node_count + kSpareRows, kMostRows);
}

std::vector<Arc> Program::FirstColumns() const {
  std::vector<Arc> first(node_count() + 1);
  for (const Column& column : columns) ++first[column.tail + 1];
  std::partial_sum(first.begin(), first.end(), first.begin());
  return first;
}

void Program::Fit(std::vector<Row>& added) const {
  const std::size_t most = MostRows(node_count());
  added.resize(std::min(added.size(), most - std::min(most, rows.size())));
}

void Program::Add(std::span<const Column> added) {
  const auto ends = [](const Column& column) { return std::pair(column.tail, column.head); };
  columns.insert(columns.end(), added.begin(), added.end());
  std::ranges::sort(columns, {}, [&](const Column& column) {
    return std::pair(ends(column), column.standing == Standing::kAtLower);
  });
  const auto repeated = std::ranges::unique(columns, {}, ends);
  columns.erase(repeated.begin(), repeated.end());
}

Prices Program::PricesOf(const Duals& duals) const {
  Prices prices = {.heads = duals.heads, .cuts = {}};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (duals.rows[i] > 0) prices.cuts.push_back({rows[i].cut, duals.rows[i]});
  }
  return prices;
}

}  // namespace arctour
