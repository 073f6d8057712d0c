#include "core/search/head_trades.h"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <limits>
#include <utility>

namespace arctour {
namespace {

constexpr float kNever = std::numeric_limits<float>::infinity();

}  // namespace

template <std::size_t kSize>
HeadTrades::Row<kSize>::Row(Node node) {
  ends.fill(node);
  costs.fill(kNever);
}

HeadTrades::HeadTrades(const Candidates& candidates, StopCheck stop) {
  const Graph& graph = candidates.graph();
  outs_.reserve(graph.node_count());
  ins_.reserve(graph.node_count());
  std::vector<InArcs::Entry> row;
  RareCheck stopped(stop);
  for (Node node = 0; node < graph.node_count(); ++node) {
    if (stopped()) return;
    auto& out = outs_.emplace_back(node);
    for (std::size_t i = 0; const Candidates::Choice& choice : candidates.Best(node, kLanes)) {
      out.ends[i] = choice.head;
      out.costs[i++] = static_cast<float>(choice.cost);
    }
    row.assign(candidates.in_arcs()[node].begin(), candidates.in_arcs()[node].end());
    std::ranges::sort(row, {}, [&](const InArcs::Entry& entry) {
      return std::pair(candidates.reduced()[entry.arc], entry.arc);
    });
    auto& in = ins_.emplace_back(node);
    for (std::size_t i = 0; i < std::min(row.size(), in.ends.size()); ++i) {
      in.ends[i] = row[i].tail;
      in.costs[i] = static_cast<float>(graph.cost(row[i].arc));
    }
  }
}

ARCTOUR_WIDE std::optional<HeadTrades::Trade> HeadTrades::Cheapest(
    std::span<const Opening> openings, Entries entries) const {
  // Lane i stands for each tail's i-th arc, and keeps the cheapest trade that starts with one.
  FloatLanes least = FloatLanes{} + kNever;
  WholeLanes least_at = {};
  for (std::int32_t at = 0; const auto [tail, head, saved] : openings) {
    WholeLanes others = {};
    FloatLanes out = {}, dropped = {}, back = FloatLanes{} + kNever;
    std::memcpy(&out, outs_[tail].costs.data(), sizeof out);
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kLanes; ++i) {
      others[i] = static_cast<std::int32_t>(entries.tails[outs_[tail].ends[i]]);
      dropped[i] = entries.costs[outs_[tail].ends[i]];
    }
    const auto& in = ins_[head];
#pragma GCC unroll 16
    for (std::size_t i = 0; i < in.ends.size(); ++i) {
      back = others == static_cast<std::int32_t>(in.ends[i]) ? in.costs[i] : back;
    }
    const FloatLanes added = out - dropped + (back - saved);
    least_at = added < least ? at : least_at;
    least = added < least ? added : least;
    ++at;
  }
  std::size_t lane = 0;
  for (std::size_t i = 1; i < kLanes; ++i) lane = least[i] < least[lane] ? i : lane;
  if (least[lane] == kNever) return std::nullopt;
  const auto opening = static_cast<std::size_t>(least_at[lane]);
  return Trade{opening, outs_[openings[opening].tail].ends[lane]};
}

}  // namespace arctour
