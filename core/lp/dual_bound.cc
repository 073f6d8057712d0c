#include "core/lp/dual_bound.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/bounds/rewards.h"

namespace arctour {
namespace {

// More new columns for a tail mean fewer solves, but slower ones.
constexpr std::size_t kMissingPerTail = 4;
// An arc that undercuts the columns by less than this share of an average arc is rounding's doing.
constexpr double kNoise = 1e-9;
// A cut whose price fits into the room this many times is not worth the endgame's counting.
constexpr Cost kRoomPerLeastToll = 50;

__extension__ using Wide = __int128;

// The prices, rounded to whole multiples of 1 / scale. Any prices of the right sign will do.
struct FinePrices {
  FinePrices(const Program& program, const Duals& duals, Cost best_tour) {
    auto size = static_cast<double>(best_tour);  // No priced cost is further from zero.
    for (const double price : duals.heads) size += std::abs(price);
    for (std::size_t i = 0; i < duals.rows.size(); ++i) {
      size += std::abs(duals.rows[i]) * static_cast<double>(program.rows[i].cut->borders.size());
    }
    heads.resize(duals.heads.size());
    rows.resize(duals.rows.size());
    if (!(size < 0x1p60)) return;
    scale = Cost{1} << (59 - std::ilogb(size + 1));
    std::ranges::transform(duals.heads, heads.begin(), [&](double price) { return Fine(price); });
    for (const Cost price : heads) constant -= price;
    for (std::size_t i = 0; i < duals.rows.size(); ++i) {
      const Cut& cut = *program.rows[i].cut;
      const Cost price = rows[i] = Fine(duals.rows[i]);
      if (cut.at_most ? price >= 0 : price <= 0) continue;
      constant += Wide{price} * cut.exits;
      cuts.push_back({program.rows[i].cut, duals.rows[i]});
    }
  }

  Cost Fine(double price) const { return std::llround(price * static_cast<double>(scale)); }

  Cost scale = 1;
  std::vector<Cost> heads, rows;
  std::vector<PricedCut> cuts;  // Not rounded yet.
  Wide constant = 0;
};

// Rounds each term down to a coarser scale, which keeps any tour's sum within the room.
Margins MarginsOf(std::span<const Arc> useful, std::span<const Cost> excess, Cost room,
                  const Program& program, const FinePrices& fine) {
  const int shift = std::max(0, std::ilogb(room + 1) + 1 - Margins::kRoomBits);
  Margins margins = {.room = room >> shift, .excess = {}, .tolls = {}};
  margins.excess.reserve(useful.size());
  for (const Arc arc : useful) margins.excess.push_back(excess[arc] >> shift);
  for (std::size_t i = 0; i < program.rows.size(); ++i) {
    const Row& row = program.rows[i];
    const Cost price = row.cut->at_most ? kInfiniteCost : fine.rows[i] >> shift;
    if (!row.is_branch && price <= margins.room / kRoomPerLeastToll) continue;
    margins.tolls.push_back({row.cut, std::clamp<Cost>(price, 0, margins.room + 1)});
  }
  return margins;
}

}  // namespace

DualBound BoundByDuals(const Graph& graph, std::span<const Node> order, const Program& program,
                       const Duals& duals, Cost best_tour) {
  const Node n = graph.node_count();
  const FinePrices fine(program, duals, best_tour);
  Rewards<Cost> rewards(n, fine.cuts, [&](double price) { return fine.Fine(price); });
  const auto priced = [&](Node head, Cost cost) {
    return std::min(cost, best_tour) * fine.scale + fine.heads[head] - rewards.To(head);
  };
  const std::vector<Arc> first_column = program.FirstColumns();

  DualBound result;
  result.reduced.resize(program.columns.size());
  const auto noise = static_cast<Cost>(kNoise * static_cast<double>(best_tour * fine.scale) / n);
  Wide total = fine.constant;
  std::vector<Cost> above_least(graph.arc_count());
  std::vector<std::pair<Cost, Arc>> cheaper;
  for (const Node tail : order) {
    if (graph.OutArcs(tail).empty()) return {best_tour, {}, {}, {}, {}};
    rewards.MoveTo(tail);
    Cost least = kInfiniteCost, least_column = kInfiniteCost;
    for (std::size_t i = first_column[tail]; i < first_column[tail + 1]; ++i) {
      const Column& column = program.columns[i];
      least_column = std::min(least_column, priced(column.head, column.cost));
    }
    cheaper.clear();
    for (const Arc arc : graph.OutArcs(tail)) {
      const Cost cost = above_least[arc] = priced(graph.head(arc), graph.cost(arc));
      least = std::min(least, cost);
      if (cost < least_column - noise) cheaper.emplace_back(cost, arc);
    }
    total += least;
    for (const Arc arc : graph.OutArcs(tail)) above_least[arc] -= least;
    for (std::size_t i = first_column[tail]; i < first_column[tail + 1]; ++i) {
      const Column& column = program.columns[i];
      result.reduced[i] = static_cast<double>(priced(column.head, column.cost) - least) /
                          static_cast<double>(fine.scale);
    }
    const std::size_t count = std::min(cheaper.size(), kMissingPerTail);
    std::ranges::partial_sort(cheaper, cheaper.begin() + static_cast<std::ptrdiff_t>(count));
    for (const auto& [cost, arc] : std::span(cheaper).first(count)) {
      result.missing.push_back({tail, graph.head(arc), graph.cost(arc)});
    }
  }
  const Wide bound = (std::max<Wide>(total, 0) + fine.scale - 1) / fine.scale;
  result.bound = static_cast<Cost>(std::min<Wide>(bound, best_tour));
  const Wide room = Wide{best_tour - 1} * fine.scale - total;
  for (Arc arc = 0; arc < graph.arc_count(); ++arc) {
    if (above_least[arc] <= room && graph.cost(arc) < best_tour) result.useful.push_back(arc);
  }
  if (room >= 0 && total >= 0) {
    result.margins = MarginsOf(result.useful, above_least, static_cast<Cost>(room), program, fine);
  }
  return result;
}

}  // namespace arctour
