#include "core/network/prepare.h"

#include <algorithm>
#include <numeric>
#include <tuple>
#include <utility>

#include "core/network/box_tree.h"
#include "core/network/components.h"
#include "core/network/contraction.h"
#include "core/network/prepared_file.h"
#include "core/network/zones.h"

namespace arctour::network {
namespace {

// Puts the segments along the Hilbert curve, and returns where each went.
std::vector<std::uint32_t> SortSegments(Draft& draft) {
  std::vector<Segment> segments;
  std::vector<Position> points;
  segments.reserve(draft.segments.size());
  points.reserve(draft.points.size());
  std::vector<std::uint32_t> moved(draft.segments.size()), moved_points(draft.points.size());
  for (const std::uint32_t old : HilbertOrder(draft)) {
    moved[old] = segments.size();
    Segment& segment = segments.emplace_back(draft.segments[old]);
    std::uint32_t old_point = std::exchange(segment.first_point, points.size());
    for (const Position at : draft.LineOf(old)) {
      moved_points[old_point++] = points.size();
      points.push_back(at);
    }
  }
  if (draft.summary().on_map()) {
    for (std::uint32_t& point : draft.node_values) point = moved_points[point];
  }
  draft.segments = std::move(segments);
  draft.points = std::move(points);
  draft.branches = BuildBoxTree(draft);
  return moved;
}

void AddArms(Node junctions, Draft& draft) {
  draft.first_arm.assign(junctions + 1, 0);
  for (Lane lane = 0; lane < draft.lane_count(); ++lane) ++draft.first_arm[draft.TailOf(lane)];
  std::partial_sum(draft.first_arm.begin(), draft.first_arm.end(), draft.first_arm.begin());
  draft.arms.resize(draft.lane_count());
  for (Lane lane = draft.lane_count(); lane-- > 0;) {
    draft.arms[--draft.first_arm[draft.TailOf(lane)]] = lane;
  }
}

// Fills in the summary's totals, and returns the length of each segment.
std::vector<float> MeasureSegments(Draft& draft) {
  Summary& summary = draft.summaries.front();
  std::vector<float> lengths(draft.segments.size());
  double metres = 0, weight = 0;
  for (Lane lane = 0; lane < draft.lane_count(); ++lane) {
    if (lane % 2 == 0) lengths[lane / 2] = Metres(draft.LineOf(lane / 2));
    if (!draft.IsOpen(lane)) continue;
    ++summary.open_lanes;
    metres += lengths[lane / 2];
    weight += draft.WeightOf(lane);
  }
  if (metres > 0) summary.weight_per_metre = weight / metres;
  return lengths;
}

// A power of ten that makes all costs whole, and keeps their sum exact; or else 1. Thousandths are
// tried first, since a stop part-way along an arc pays a share of it.
double UnitsPerCost(const std::vector<double>& costs) {
  const double sum = std::accumulate(costs.begin(), costs.end(), 0.0);
  for (const double units : {1e3, 1e4, 1e5, 1e6, 1e2, 1e1}) {
    const auto is_whole = [&](double cost) { return std::round(cost * units) / units == cost; };
    if (sum * units < 0x1p51 && std::ranges::all_of(costs, is_whole)) return units;
  }
  return 1;
}

// The arcs both ways between two nodes make one segment.
void AddArcSegments(const Problem& problem, Draft& draft) {
  const double units = draft.summaries.front().units_per_cost = UnitsPerCost(problem.costs);
  std::vector<std::pair<std::array<Node, 2>, std::uint32_t>> arcs;
  for (std::uint32_t arc = 0; arc < problem.tails.size(); ++arc) {
    const auto [low, high] = std::minmax(problem.tails[arc], problem.heads[arc]);
    if (low != high) arcs.push_back({{low, high}, arc});
  }
  std::ranges::sort(arcs);
  const Coordinates& at = problem.coordinates;
  for (const auto& [ends, arc] : arcs) {
    if (draft.segments.empty() || draft.segments.back().ends != ends) {
      draft.segments.push_back({.ends = ends, .first_point = std::uint32_t(draft.points.size())});
      for (const Node end : ends) {
        if (at.geographic && !at.x.empty())
          draft.points.push_back(Position::OfDegrees(at.x[end], at.y[end]));
      }
    }
    Weight& weight = draft.segments.back().weights[problem.tails[arc] != ends[0]];
    const double cost = problem.costs[arc];
    weight = std::min(weight, units == 1 ? cost : std::round(cost * units));
  }
}

void AddLabels(const Problem& problem, Draft& draft) {
  draft.summaries.front().first_number = problem.label_offset;
  draft.node_values.resize(problem.labels.size());
  std::iota(draft.node_values.begin(), draft.node_values.end(), 0);
  std::ranges::sort(draft.node_values, [&](Node a, Node b) {
    return std::tie(problem.labels[a], a) < std::tie(problem.labels[b], b);
  });
  for (const Node node : draft.node_values) {
    draft.node_keys.push_back(draft.AddText(problem.labels[node]));
  }
}

}  // namespace

std::shared_ptr<const Network> PrepareStreets(Draft draft, TurnRules rules, OnProgress progress) {
  {
    const std::vector<std::uint32_t> moved = SortSegments(draft);
    const auto renumber = [&](std::vector<Lanes>& sequences) {
      for (Lanes& lanes : sequences) {
        for (Lane& lane : lanes) lane = 2 * moved[lane / 2] + lane % 2;
      }
    };
    renumber(rules.bans);
    std::ranges::for_each(rules.mandates, renumber);
    AddArms(rules.delays.size(), draft);
    AddTurns(std::exchange(rules, {}), draft);

    const std::vector<float> lengths = MeasureSegments(draft);
    std::vector<float> metres(draft.first_turn.size() - 1);
    for (State state = 0; state < metres.size(); ++state) {
      metres[state] = std::max(1.0F, lengths[draft.LaneOf(state) / 2]);
    }
    const Components components = FindComponents(draft, metres, std::vector<bool>(metres.size()));
    MarkMainland(components, draft);
    SeparateZones(components, metres, draft);
  }
  for (const Lane lane : draft.copied_lanes) {
    draft.copies.push_back({lane, static_cast<State>(draft.lane_count() + draft.copies.size())});
  }
  std::ranges::sort(draft.copies, {}, [](Copy copy) { return std::pair(copy.lane, copy.state); });
  AddHierarchy([&](State from,
                   const Turn& turn) { return draft.WeightOf(draft.LaneOf(from)) + turn.tenths; },
               progress, draft);
  return std::make_shared<const Network>(ContentsOf(std::move(draft)));
}

std::shared_ptr<const Network> PrepareArcs(const Problem& problem, OnProgress progress,
                                           double seconds_per_cost) {
  Draft draft;
  draft.summaries.front().measure = Measure::kOwnCosts;
  draft.summaries.front().milliseconds_per_cost = std::lround(1000 * seconds_per_cost);
  AddLabels(problem, draft);
  AddArcSegments(problem, draft);
  if (!draft.points.empty()) SortSegments(draft);
  AddArms(problem.node_count, draft);
  const std::vector<float> lengths = MeasureSegments(draft);

  // For a while, each open lane is a turn between junctions, and holds its number as its time.
  std::vector<float> metres(problem.node_count, 1);
  for (Node junction = 0; junction < problem.node_count; ++junction) {
    draft.first_turn.push_back(draft.turns.size());
    for (const Lane lane : draft.ArmsOf(junction)) {
      if (!draft.IsOpen(lane)) continue;
      draft.turns.push_back({draft.HeadOf(lane), lane});
      metres[junction] += lengths[lane / 2];
    }
  }
  draft.first_turn.push_back(draft.turns.size());
  MarkMainland(FindComponents(draft, metres, std::vector<bool>(metres.size())), draft);
  AddHierarchy([&](State, const Turn& turn) { return draft.WeightOf(turn.tenths); }, progress,
               draft);
  draft.first_turn = Owned<std::uint32_t>();
  draft.turns = Owned<Turn>();
  return std::make_shared<const Network>(ContentsOf(std::move(draft)));
}

}  // namespace arctour::network
