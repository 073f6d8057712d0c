#include "core/roads/distance_rows.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "core/roads/dijkstra.h"

namespace arctour {
namespace {

// The rows of one sweep: they fill a cache line.
constexpr std::size_t kLanes = 8;
// A search takes this many times as long over an arc as a sweep does for each of its rows.
constexpr std::uint64_t kSweepSpeed = 20;

// The vector that every x86-64 and arm64 processor has.
using Pair = double __attribute__((vector_size(2 * sizeof(double))));

struct alignas(64) Lanes {
  std::array<Pair, kLanes / 2> pairs;

  double Get(std::size_t lane) const { return pairs[lane / 2][lane % 2]; }
  void Set(std::size_t lane, double distance) { pairs[lane / 2][lane % 2] = distance; }

  void Relax(const Lanes& from, double cost) {
#pragma GCC unroll 4
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      const Pair through = from.pairs[i] + cost;
      pairs[i] = through < pairs[i] ? through : pairs[i];
    }
  }
};

}  // namespace

DistanceRows::DistanceRows(const Hierarchy& hierarchy, std::span<const Node> stops)
    : hierarchy_(hierarchy), stops_(stops), slots_(hierarchy.down.node_count(), kNoNode) {
  // A depth-first search gives a node its slot after all above it, and neighbours slots close by.
  const Graph& down = hierarchy.down;
  std::vector<std::pair<Node, Arc>> stack;  // A node, and its next arc.
  const auto enter = [&](Node node) {
    if (slots_[node] == kNoNode) stack.emplace_back(node, down.OutArcs(node).front());
  };
  for (const Node stop : stops) {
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
  return LeastWork(stops_.size()) +
         stops_.size() * (hierarchy_.core_arc_count + steps_.size() / kSweepSpeed);
}

std::uint64_t DistanceRows::LeastWork(std::uint64_t stop_count) {
  return 2 * stop_count * stop_count / kSweepSpeed;
}

bool DistanceRows::ForEach(std::span<const Node> order, Visit visit, StopCheck stop) const {
  const std::size_t count = stops_.size();
  Lanes unreached;
  unreached.pairs.fill(Pair{HUGE_VAL, HUGE_VAL});
  std::vector<Lanes> lanes(first_step_.size() - 1);
  std::vector<double> rows(kLanes * count);
  Frontier frontier(hierarchy_.up.node_count());
  for (std::size_t first = 0; first < order.size(); first += kLanes) {
    const std::size_t used = std::min(kLanes, order.size() - first);
    std::ranges::fill(lanes, unreached);
    for (std::size_t lane = 0; lane < used; ++lane) {
      if (stop()) return false;
      StartFrom(stops_[order[first + lane]], frontier);
      if (!Exhaust(hierarchy_.up, frontier, stop)) return false;
      for (const Node node : frontier.reached()) {
        if (slots_[node] == kNoNode) continue;
        lanes[slots_[node]].Set(lane, static_cast<double>(frontier[node].distance));
      }
    }
    for (std::size_t slot = 0; slot < lanes.size(); ++slot) {
      Lanes best = lanes[slot];
      for (Arc step = first_step_[slot]; step < first_step_[slot + 1]; ++step) {
        best.Relax(lanes[steps_[step].from], steps_[step].cost);
      }
      lanes[slot] = best;
    }
    for (std::size_t to = 0; to < count; ++to) {
      const Lanes& column = lanes[slots_[stops_[to]]];
#pragma GCC unroll 8
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        rows[lane * count + to] = column.Get(lane);
      }
    }
    for (std::size_t lane = 0; lane < used; ++lane) {
      visit(order[first + lane], std::span(rows).subspan(lane * count, count));
    }
  }
  return true;
}

}  // namespace arctour
