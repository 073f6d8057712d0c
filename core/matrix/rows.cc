#include "core/matrix/rows.h"

#include <cstdint>
#include <functional>
#include <utility>

#include "core/matrix/fan.h"
#include "core/matrix/packed.h"
#include "core/matrix/short_cuts.h"

namespace arctour {
namespace {

// About so many nodes give a first idea of the share.
constexpr Node kSampledNodes = 60;
constexpr WaysIn kNoWays = {kNoNode, kNoNode};

// The gate, if a route may end at every node.
Node FreeEnd(const Matrix& matrix) {
  const Node gate = matrix.FindGate().node;
  for (Node node = 0; gate != kNoNode && node < matrix.size(); ++node) {
    if (node != gate && matrix(node, gate) != 0) return kNoNode;
  }
  return gate;
}

// The ways in if line_of() gives columns, and the ways out if it gives rows.
template <typename LineOf>
WaysIn WaysOf(Node node, Node ignored, LineOf line_of) {
  const auto legs = line_of(node);
  Fan fan(node, {legs.begin(), legs.end()});
  if (ignored != kNoNode) fan.Drop(ignored);
  WaysIn ways = kNoWays;
  for (Node& way : ways) {
    way = fan.Nearest();
    if (way == kNoNode) return ways;
    fan.Drop(way);
    fan.DropPassing(line_of(way), legs[way]);
  }
  return fan.Nearest() == kNoNode ? ways : kNoWays;
}

// Whether a route can turn round at each, and every leg out passes one, but that to a free end.
bool AreWaysOut(const Packed& legs, Node node, WaysIn ways, Node free_end) {
  const Packed::Line out = legs.Row(node);
  Fan fan(node, {out.begin(), out.end()});
  if (free_end != kNoNode) fan.Drop(free_end);
  for (const Node way : ways) {
    const std::int32_t round_trip = out[way] + legs.Row(way)[node];
    if (round_trip == 0 || round_trip >= Packed::kFar) return false;
    fan.DropPassing(legs.Row(way), out[way]);
  }
  return fan.Nearest() == kNoNode;
}

}  // namespace

double ShareInRows(const Matrix& matrix) {
  const Node free_end = FreeEnd(matrix);
  double sampled = 0, in_rows = 0;
  for (Node node = 0; node < matrix.size(); node += 1 + matrix.size() / kSampledNodes) {
    ++sampled;
    if (WaysOf(node, free_end, std::bind_front(Packed::RowOf, std::cref(matrix))) != kNoWays)
      ++in_rows;
  }
  return in_rows / sampled;
}

std::optional<Rows> FindRows(const Matrix& matrix, double least_share, StopCheck stop) {
  const Node n = matrix.size(), free_end = FreeEnd(matrix);
  if (n >= 2 * kSampledNodes && ShareInRows(matrix) < least_share) return std::nullopt;
  std::vector<Site> sites(n);
  for (Node node = 0; Site& site : sites) site.node = node++;
  std::optional<Packed> legs = Packed::Of(matrix, sites, stop);
  if (!legs || !legs->exact() || !legs->AddColumns(stop)) return std::nullopt;

  std::vector<WaysIn> ways(n, kNoWays);
  std::vector<bool> to_check(n);
  double in_rows = 0;
  for (Node node = 0; node < n; ++node) {
    if (stop()) return std::nullopt;
    const WaysIn own = WaysOf(node, kNoNode, std::bind_front(&Packed::Column, &*legs));
    if (node == free_end || own == kNoWays) continue;
    if (own[1] != kNoNode && !AreWaysOut(*legs, node, own, free_end)) continue;
    ways[node] = own;
    ++in_rows;
    for (const Node one : {node, own[0], own[1]}) {
      if (one != kNoNode) to_check[one] = true;
    }
  }
  if (in_rows < least_share * n) return std::nullopt;
  std::optional<std::vector<bool>> short_cut = FindShortCuts(*legs, to_check, stop);
  if (!short_cut) return std::nullopt;
  if (free_end != kNoNode) (*short_cut)[free_end] = true;
  return Rows{free_end, std::move(ways), *std::move(short_cut)};
}

}  // namespace arctour
