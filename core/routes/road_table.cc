#include "core/routes/road_table.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <queue>
#include <utility>

#include "core/costs/cost_scale.h"
#include "core/roads/contraction.h"
#include "core/roads/distance_rows.h"
#include "core/routes/places.h"

namespace arctour {
namespace {

// The caller's numbers as whole ones where they can be, so that their sums are exact.
class ExactSums {
 public:
  ExactSums(std::span<const double> values, Node node_count) : scale_(values, node_count) {}

  bool exact() const { return scale_.exact(); }
  double In(double value) const {
    return exact() ? static_cast<double>(scale_.ToUnits(value)) : value;
  }
  double Out(double sum) const {
    return exact() && sum < HUGE_VAL ? scale_.ToCaller(static_cast<Cost>(sum)) : sum;
  }

 private:
  CostScale scale_;
};

class RoadTable final : public LegSource {
 public:
  explicit RoadTable(const Problem& problem)
      : problem_(problem),
        places_(problem, problem.node_count),
        costs_(problem.costs, problem.node_count),
        durations_(problem.durations, problem.node_count),
        first_(problem.node_count + std::size_t{2}),
        roads_(problem.tails.size()),
        labels_(problem.node_count) {
    for (const Node tail : problem.tails) ++first_[tail + 2];
    std::partial_sum(first_.begin(), first_.end(), first_.begin());
    for (std::size_t arc = 0; arc < roads_.size(); ++arc) {
      const double duration = problem.durations.empty() ? 0 : durations_.In(problem.durations[arc]);
      roads_[first_[problem.tails[arc] + 1]++] = {problem.heads[arc],
                                                  {costs_.In(problem.costs[arc]), duration}};
    }
  }

  std::optional<LegTable> Table(bool with_durations, StopCheck stop) override {
    const std::vector<Node>& stops = places_.nodes;
    const bool timed = with_durations && !problem_.durations.empty();
    LegTable table = LegTable::OfStops(stops.size(), timed);
    if (!timed && costs_.exact()) {
      if (!FillByHierarchy(table, stop)) return std::nullopt;
      return table;
    }
    for (std::size_t at = 0; const Node from : stops) {
      if (stop()) return std::nullopt;
      SearchFrom(from, kNoNode);
      for (const Node to : stops) {
        if (timed) table.durations[at] = durations_.Out(labels_[to].length.second);
        table.costs[at++] = costs_.Out(labels_[to].length.first);
      }
    }
    return table;
  }

  void Describe(std::span<const Node> visits, Solution& solution) override {
    std::vector<Node>& path = solution.path = {places_.nodes[visits.front()]};
    for (const Node visit : visits.subspan(1)) {
      const Node from = path.back();
      const std::size_t so_far = path.size();
      SearchFrom(from, places_.nodes[visit]);
      for (Node node = places_.nodes[visit]; node != from; node = labels_[node].parent)
        path.push_back(node);
      std::reverse(path.begin() + so_far, path.end());
    }
  }

 private:
  using Length = std::pair<double, double>;  // The cost and the duration.
  struct Road {
    Node head;
    Length length;
  };
  struct Label {
    Length length = {HUGE_VAL, HUGE_VAL};
    Node parent = kNoNode;
  };

  bool FillByHierarchy(LegTable& table, StopCheck stop) const {
    std::vector<Cost> units;
    units.reserve(problem_.costs.size());
    for (const double cost : problem_.costs) units.push_back(static_cast<Cost>(costs_.In(cost)));
    const std::size_t n = places_.nodes.size();
    const std::optional<Hierarchy> hierarchy =
        Contract(Graph(problem_.node_count, problem_.tails, problem_.heads, units), n, stop);
    const auto keep_row = [&](Node from, std::span<const double> sums) {
      for (Node to = 0; to < n; ++to) table.costs[from * n + to] = costs_.Out(sums[to]);
    };
    return hierarchy && DistanceRows(*hierarchy, places_.nodes).ForEach(keep_row, stop);
  }

  // Dijkstra's method, until it has settled `target`, or with none every stop.
  void SearchFrom(Node source, Node target) {
    for (const Node node : std::exchange(reached_, {source})) labels_[node] = {};
    using Entry = std::pair<Length, Node>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    queue.emplace(labels_[source].length = {0, 0}, source);
    for (std::size_t stops_left = places_.nodes.size(); !queue.empty();) {
      const auto [length, tail] = queue.top();
      queue.pop();
      if (length > labels_[tail].length) continue;
      if (tail == target || (places_.of[tail] != kNoNode && --stops_left == 0)) return;
      for (const Road& road :
           std::span(roads_).subspan(first_[tail], first_[tail + 1] - first_[tail])) {
        const Length further = {length.first + road.length.first,
                                length.second + road.length.second};
        if (further >= labels_[road.head].length) continue;
        if (labels_[road.head].parent == kNoNode) reached_.push_back(road.head);
        labels_[road.head] = {further, tail};
        queue.emplace(further, road.head);
      }
    }
  }

  const Problem& problem_;
  Places places_;
  ExactSums costs_, durations_;
  std::vector<Arc> first_;  // Each node's first road out.
  std::vector<Road> roads_;
  std::vector<Label> labels_;
  std::vector<Node> reached_;
};

}  // namespace

std::unique_ptr<LegSource> RoadLegs(const Problem& problem) {
  return std::make_unique<RoadTable>(problem);
}

}  // namespace arctour
