#include "core/matrix/matrix.h"

#include <algorithm>
#include <ranges>
#include <utility>
#include <vector>

namespace arctour {
namespace {

// A matrix may lack one arc in ten, besides those of an open route's gate.
constexpr double kLeastDensity = 0.9;
// Rows looked at to judge the whole.
constexpr Node kSampleRows = 32;
// On a map, the way back from a near node is cheaper than this share of the arcs of a row.
constexpr double kNearShare = 0.2;

}  // namespace

std::optional<Matrix> Matrix::Of(const Graph& graph) {
  const double n = graph.node_count();
  if (n < 4 || graph.arc_count() < kLeastDensity * (n - 1) * (n - 2)) return std::nullopt;
  return Matrix(graph);
}

Matrix::Matrix(const Graph& graph)
    : size_(graph.node_count()), places_(size_), graph_(&graph), costs_(graph.costs().data()) {
  while (complete_rows_ < size_ && graph.OutArcs(complete_rows_).size() == size_ - 1) {
    ++complete_rows_;
  }
}

Matrix Matrix::WithGate(std::optional<Node> start, std::optional<Node> end) const {
  Matrix gated = *this;
  ++gated.size_;
  gated.start_ = start;
  gated.end_ = end;
  return gated;
}

Cost Matrix::LookUp(Node tail, Node head) const {
  if (head == tail) return kMissing;
  if (tail == places_) return start_.value_or(head) == head ? 0 : kMissing;
  if (head == places_) return end_.value_or(tail) == tail ? 0 : kMissing;
  if (graph_ == nullptr) return formula_(tail, head);
  const ArcRange row = graph_->OutArcs(tail);
  // Each arc that the row lacks may put the head one place earlier.
  const Arc last = head - (head > tail ? 1 : 0), lacking = places_ - 1 - row.size();
  const auto first = graph_->heads().begin() + row.front();
  const auto end = first + std::min(last + 1, row.size());
  const auto found = std::lower_bound(first + (last - std::min(last, lacking)), end, head);
  return found != end && *found == head ? costs_[row.front() + (found - first)] : kMissing;
}

Gate Matrix::FindGate() const {
  const auto is_free = [](Cost cost) { return cost == 0 || cost == kMissing; };
  for (Node node = size_; node-- > 0;) {
    Gate gate = {node, true, true};
    for (Node other = 0; other < size_ && (gate.free_in || gate.free_out); ++other) {
      gate.free_in &= is_free((*this)(other, node));
      gate.free_out &= is_free((*this)(node, other));
    }
    if (gate.free_in || gate.free_out) return gate;
  }
  return {};
}

bool Matrix::LacksLegs() const {
  if (graph_ == nullptr || complete_rows_ == places_) return false;
  const Node gate = FindGate().node;
  for (Node tail = complete_rows_; tail < places_; ++tail) {
    const Node excused = gate < places_ && graph_->Find(tail, gate) == kNoArc ? 1 : 0;
    if (tail != gate && graph_->OutArcs(tail).size() + excused < places_ - 1) return true;
  }
  return false;
}

Cost Matrix::TourCost(std::span<const Node> tour) const {
  Cost total = 0;
  for (Node tail = tour.back(); const Node head : tour) {
    const Cost cost = (*this)(std::exchange(tail, head), head);
    if (cost == kMissing) return kInfiniteCost;
    total += cost;
  }
  return total;
}

bool Matrix::IsMapLike() const {
  double cheaper = 0, all = 0;
  const Node gate = FindGate().node;
  std::vector<Cost> row(size());
  for (Node tail = 0; tail < size(); tail += 1 + size() / kSampleRows) {
    if (tail == gate) continue;
    for (Node head = 0; head < size(); ++head)
      row[head] = head == gate ? kMissing : (*this)(tail, head);
    const Node nearest = std::ranges::min_element(row) - row.begin();
    const auto is_beyond = [&](Node head) {
      return row[head] == kMissing || head == nearest ||
             row[head] == row[nearest] + (*this)(nearest, head);
    };
    all += size() - 1;
    // The next house in a one-way street.
    if (std::ranges::all_of(std::views::iota(Node{0}, size()), is_beyond)) continue;
    const Cost back = (*this)(nearest, tail);
    for (const Cost cost : row) cheaper += cost < back ? 1 : 0;
  }
  return cheaper < kNearShare * all;
}

Graph Matrix::Among(std::span<const Node> nodes) const {
  std::vector<Arc> first = {0};
  std::vector<Node> heads;
  std::vector<Cost> costs;
  heads.reserve(nodes.size() * nodes.size());
  costs.reserve(heads.capacity());
  for (const Node tail : nodes) {
    for (Node head = 0; head < nodes.size(); ++head) {
      const Cost cost = (*this)(tail, nodes[head]);
      if (cost == kMissing) continue;
      heads.push_back(head);
      costs.push_back(cost);
    }
    first.push_back(heads.size());
  }
  return {std::move(first), std::move(heads), std::move(costs)};
}

}  // namespace arctour
