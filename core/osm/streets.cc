#include "core/osm/streets.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

namespace arctour::osm {
namespace {

using network::Position;

// The index of one of an extract's points.
using PointIndex = std::uint32_t;
constexpr PointIndex kAbsent = std::numeric_limits<PointIndex>::max();
// No lane takes longer, whatever its tags say.
constexpr double kMostLaneSeconds = 7 * 86400;

class Cutter {
 public:
  Cutter(const Extract& extract, network::Measure measure)
      : extract_(extract), roles_(extract.points.size()) {
    streets_.draft.summaries.front().measure = measure;
    streets_.draft.text = extract.names;
    points_of_ways_.reserve(extract.way_nodes.size());
    for (const Id id : extract.way_nodes) points_of_ways_.push_back(Find(id));
  }

  Streets Run() && {
    for (const Extract::Way& way : extract_.ways) {
      ForEachRun(way, [&](std::span<const PointIndex> run) {
        for (const PointIndex point : run) {
          roles_[point].is_junction |= std::exchange(roles_[point].is_used, true);
        }
        roles_[run.front()].is_junction = roles_[run.back()].is_junction = true;
      });
    }
    for (const auto& [id, use] : extract_.obstacles) {
      Role& role = roles_[Find(id)];
      role.is_obstacle = true;
      role.is_junction |= use.is_barrier;
      streets_.blocking_barriers += role.is_used && use.blocks;
    }
    for (const Extract::Way& way : extract_.ways) AddWay(way);
    network::Draft& draft = streets_.draft;
    streets_.first_segment.push_back(draft.segments.size());
    for (PointIndex point = 0; point < roles_.size(); ++point) {
      if (roles_[point].stored == kAbsent) continue;
      draft.node_keys.push_back(extract_.points[point].id);
      draft.node_values.push_back(roles_[point].stored);
    }
    streets_.left_hand_traffic = bends_to_the_left_ < 0;
    return std::move(streets_);
  }

 private:
  struct Role {
    Node junction = kNoNode;
    std::uint32_t stored = kAbsent;  // One of the draft's points.
    bool is_used = false, is_junction = false, is_obstacle = false;
  };

  // A way's nodes tend to have ids that follow each other.
  PointIndex Find(Id id) {
    const std::vector<Extract::Point>& points = extract_.points;
    ++last_found_;
    if (last_found_ >= points.size() || points[last_found_].id != id) {
      last_found_ = std::ranges::lower_bound(points, id, {}, &Extract::Point::id) - points.begin();
    }
    return last_found_ < points.size() && points[last_found_].id == id ? last_found_ : kAbsent;
  }

  std::span<const PointIndex> PointsOf(const Extract::Way& way) const {
    return {points_of_ways_.data() + way.first_node, way.end - way.first_node};
  }

  // Visits each stretch of two or more points that the file has.
  template <typename Visit>
  void ForEachRun(const Extract::Way& way, Visit visit) {
    const auto finish = [&] {
      if (run_.size() > 1) visit(run_);
      run_.clear();
    };
    for (const PointIndex point : PointsOf(way)) {
      if (point == kAbsent) {
        finish();
      } else if (run_.empty() || run_.back() != point) {
        run_.push_back(point);
      }
    }
    finish();
  }

  NodeUse UseOf(PointIndex point) const {
    if (!roles_[point].is_obstacle) return {};
    const Id id = extract_.points[point].id;
    return std::ranges::lower_bound(extract_.obstacles, id, {}, &Extract::Obstacle::id)->use;
  }

  Node JunctionAt(PointIndex point) {
    const NodeUse use = UseOf(point);
    if (roles_[point].junction == kNoNode || use.blocks) {
      roles_[point].junction = streets_.delays.size();
      streets_.delays.push_back(std::max(use.seconds[0], use.seconds[1]));
      streets_.junction_ids.push_back(extract_.points[point].id);
    }
    return roles_[point].junction;
  }

  void AddWay(const Extract::Way& way) {
    streets_.first_segment.push_back(streets_.draft.segments.size());
    const bool is_cut = std::ranges::find(PointsOf(way), kAbsent) != PointsOf(way).end();
    streets_.cut_ways += is_cut;
    ForEachRun(way, [&](std::span<const PointIndex> run) {
      WayUse use = way.use;
      if (use.seconds > 0 && !is_cut) {
        const double speed = 3.6 * std::max(1.0, network::Metres(LineOf(run))) / use.seconds;
        for (float& own : use.km_per_hour) own = own > 0 ? speed : 0;
      }
      if (way.is_roundabout) CountBends(LineOf(run), use.km_per_hour[0] > 0);
      for (std::size_t first = 0, last = 1; last < run.size(); ++last) {
        if (!roles_[run[last]].is_junction) continue;
        if (run[first] == run[last]) {  // A loop becomes two segments.
          const std::size_t middle = (first + last) / 2;
          AddSegment(run.subspan(first, middle - first + 1), use, way.name);
          first = middle;
        }
        AddSegment(run.subspan(first, last - first + 1), use, way.name);
        first = last;
      }
    });
  }

  std::vector<Position> LineOf(std::span<const PointIndex> run) const {
    std::vector<Position> line;
    for (const PointIndex point : run) line.push_back(extract_.points[point].at);
    return line;
  }

  void CountBends(const std::vector<Position>& line, bool forward) {
    for (std::size_t i = 1; i + 1 < line.size(); ++i) {
      const network::Plane plane(line[i]);
      const double bend = (-plane(line[i - 1])).Unit().Cross(plane(line[i + 1]).Unit());
      bends_to_the_left_ += forward ? bend : -bend;
    }
  }

  void AddSegment(std::span<const PointIndex> run, const WayUse& use, std::uint32_t name) {
    network::Draft& draft = streets_.draft;
    network::Segment segment = {.ends = {JunctionAt(run.front()), JunctionAt(run.back())},
                                .first_point = static_cast<std::uint32_t>(draft.points.size()),
                                .name = name,
                                .street_class = use.street_class};
    for (const PointIndex point : run) {
      if (roles_[point].stored == kAbsent) roles_[point].stored = draft.points.size();
      draft.points.push_back(extract_.points[point].at);
    }
    const double metres = network::Metres(std::span(draft.points).last(run.size()));
    for (const int way : {0, 1}) {
      if (use.km_per_hour[way] == 0) continue;
      double seconds = 3.6 * metres / use.km_per_hour[way];
      for (const PointIndex point : run.subspan(1, run.size() - 2))
        seconds += UseOf(point).seconds[way];
      segment.weights[way] = std::round(10 * std::min(seconds, kMostLaneSeconds));
      if (draft.summary().measure == network::Measure::kMetres) {
        segment.weights[way] += std::round(10 * metres) * network::kTimeSpan;
      }
      if (use.local[way]) segment.flags[way] = network::kLocal;
    }
    draft.segments.push_back(segment);
  }

  const Extract& extract_;
  std::vector<Role> roles_;                 // Of each point.
  std::vector<PointIndex> points_of_ways_;  // For each of the extract's `way_nodes`.
  std::vector<PointIndex> run_;
  std::size_t last_found_ = 0;
  double bends_to_the_left_ = 0;  // In roundabouts.
  Streets streets_;
};

}  // namespace

Streets CutIntoSegments(const Extract& extract, network::Measure measure) {
  return Cutter(extract, measure).Run();
}

}  // namespace arctour::osm
