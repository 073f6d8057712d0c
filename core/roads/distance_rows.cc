#include "core/roads/distance_rows.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>

#include "core/graph/distance_batch.h"
#include "core/graph/lanes.h"

namespace arctour {
namespace {

constexpr std::size_t kRows = DistanceBatch::kRows;
// A search for one row takes this many times as long over an arc as it takes here for each row: in
// the sweep, and in the core.
constexpr std::uint64_t kSweepSpeed = 20, kCoreSpeed = 4;

// The search up from all rows' stops at once. Contracted nodes go from the bottom up, so each is
// scanned once. The core gets Dijkstra's method, and a node there is scanned again whenever one of
// its distances falls, which is seldom if the stops are near each other.
class Climb {
 public:
  explicit Climb(const Hierarchy& hierarchy)
      : up_(hierarchy.up),
        first_in_core_(hierarchy.first_in_core),
        label_of_(up_.node_count(), kNoNode) {}

  void Clear() {
    for (const Node rank : reached_) label_of_[rank] = kNoNode;
    reached_.clear();
    labels_.clear();
  }

  // False if stopped first.
  ARCTOUR_WIDE bool Run(StopCheck stop) {
    RareCheck stopped(stop);
    while (!below_.empty()) {
      if (stopped()) return false;
      const Node tail = below_.top();
      below_.pop();
      const DistanceBatch from = LabelOf(tail);
      for (const Arc arc : up_.OutArcs(tail)) {
        LabelOf(up_.head(arc)).Relax(from, static_cast<double>(up_.cost(arc)));
      }
    }
    keys_.assign(reached_.size(), HUGE_VAL);
    for (const Node rank : reached_) {
      if (rank >= first_in_core_) Queue(rank, 0);
    }
    while (!core_.empty()) {
      if (stopped()) return false;
      const auto [key, tail] = core_.top();
      core_.pop();
      if (keys_[label_of_[tail]] != key) continue;
      keys_[label_of_[tail]] = HUGE_VAL;
      const DistanceBatch from = LabelOf(tail);
      for (const Arc arc : up_.OutArcs(tail)) {
        const double fallen =
            LabelOf(up_.head(arc)).Relax(from, static_cast<double>(up_.cost(arc)));
        if (fallen != HUGE_VAL) Queue(up_.head(arc), fallen);
      }
    }
    return true;
  }

  const std::vector<Node>& reached() const { return reached_; }
  [[gnu::always_inline]] DistanceBatch& LabelOf(Node rank) {
    return labels_[label_of_[rank] == kNoNode ? Reach(rank) : label_of_[rank]];
  }

 private:
  template <typename Entry>
  using LeastFirst = std::priority_queue<Entry, std::vector<Entry>, std::greater<>>;

  Node Reach(Node rank) {
    reached_.push_back(rank);
    labels_.push_back(DistanceBatch::Unreached());
    if (rank < first_in_core_) below_.push(rank);
    return label_of_[rank] = labels_.size() - 1;
  }

  void Queue(Node rank, double key) {
    keys_.resize(reached_.size(), HUGE_VAL);
    if (key < keys_[label_of_[rank]]) core_.emplace(keys_[label_of_[rank]] = key, rank);
  }

  const Graph& up_;
  Node first_in_core_;
  std::vector<Node> label_of_;  // Each rank's index in the next three, or kNoNode.
  std::vector<Node> reached_;
  std::vector<DistanceBatch> labels_;
  std::vector<double> keys_;  // Under which each waits in the core's queue, else infinity.
  LeastFirst<Node> below_;
  LeastFirst<std::pair<double, Node>> core_;
};

// The stops' indices, in such an order that those in a row climb through much the same nodes: the
// order of a walk round the tree in which each node hangs from its first arc up.
std::vector<Node> NeighboursTogether(const Hierarchy& hierarchy, std::span<const Node> stops) {
  const Node n = hierarchy.up.node_count();
  const auto parent = [&](Node rank) {
    const ArcRange arcs = hierarchy.up.OutArcs(rank);
    return rank >= hierarchy.first_in_core || arcs.empty() ? n : hierarchy.up.head(arcs.front());
  };
  std::vector<Node> sizes(n + 1, 1), places(n + 1);
  for (Node rank = 0; rank < n; ++rank) {
    places[rank] = sizes[parent(rank)];
    sizes[parent(rank)] += sizes[rank];
  }
  for (Node rank = n; rank-- > 0;) places[rank] += places[parent(rank)];
  std::vector<Node> order(stops.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, [&](Node index) { return places[stops[index]]; });
  return order;
}

ARCTOUR_WIDE void Sweep(std::span<const Arc> first_step, std::span<const DistanceRows::Step> steps,
                        std::vector<DistanceBatch>& batches) {
  for (std::size_t slot = 0; slot < batches.size(); ++slot) {
    DistanceBatch best = batches[slot];
    for (Arc step = first_step[slot]; step < first_step[slot + 1]; ++step) {
      best.Relax(batches[steps[step].from], steps[step].cost);
    }
    batches[slot] = best;
  }
}

}  // namespace

DistanceRows::DistanceRows(const Hierarchy& hierarchy, std::span<const Node> stops)
    : hierarchy_(hierarchy), slots_(hierarchy.down.node_count(), kNoNode) {
  for (const Node stop : stops) stops_.push_back(hierarchy.ranks[stop]);
  // A depth-first search gives a node its slot after all above it, and neighbours slots close by.
  const Graph& down = hierarchy.down;
  std::vector<std::pair<Node, Arc>> stack;  // A node, and its next arc.
  const auto enter = [&](Node node) {
    if (slots_[node] == kNoNode) stack.emplace_back(node, down.OutArcs(node).front());
  };
  for (const Node stop : stops_) {
    for (enter(stop); !stack.empty();) {
      const Node node = stack.back().first;
      if (Arc& next = stack.back().second; next != *down.OutArcs(node).end()) {
        enter(down.head(next++));
        continue;
      }
      stack.pop_back();
      slots_[node] = static_cast<Node>(first_step_.size() - 1);
      for (const Arc arc : down.OutArcs(node)) {
        steps_.push_back({slots_[down.head(arc)], static_cast<double>(down.cost(arc))});
      }
      first_step_.push_back(static_cast<Arc>(steps_.size()));
    }
  }
}

std::uint64_t DistanceRows::work() const {
  return stops_.size() * (hierarchy_.core_arc_count / kCoreSpeed +
                          (2 * stops_.size() + steps_.size()) / kSweepSpeed);
}

bool DistanceRows::ForEach(Visit visit, StopCheck stop) const {
  const std::vector<Node> order = NeighboursTogether(hierarchy_, stops_);
  const std::size_t count = stops_.size();
  std::vector<DistanceBatch> batches(first_step_.size() - 1);
  std::vector<double> rows(kRows * count);
  Climb climb(hierarchy_);
  for (std::size_t first = 0; first < order.size(); first += kRows) {
    const std::size_t used = std::min(kRows, order.size() - first);
    climb.Clear();
    for (std::size_t row = 0; row < used; ++row) {
      climb.LabelOf(stops_[order[first + row]]).Lower(row, 0);
    }
    if (stop() || !climb.Run(stop)) return false;
    std::ranges::fill(batches, DistanceBatch::Unreached());
    for (const Node node : climb.reached()) {
      if (slots_[node] != kNoNode) batches[slots_[node]] = climb.LabelOf(node);
    }
    Sweep(first_step_, steps_, batches);
    for (std::size_t to = 0; to < count; ++to) {
      const DistanceBatch& column = batches[slots_[stops_[to]]];
      for (std::size_t row = 0; row < kRows; ++row) rows[row * count + to] = column.Get(row);
    }
    for (std::size_t row = 0; row < used; ++row) {
      visit(order[first + row], std::span(rows).subspan(row * count, count));
    }
  }
  return true;
}

}  // namespace arctour
