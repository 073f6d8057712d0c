#include "client/cli/trace.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <functional>
#include <limits>
#include <numeric>
#include <queue>
#include <tuple>
#include <utility>

#include "absl/functional/function_ref.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_replace.h"
#include "client/cli/timetable.h"
#include "core/formats/text/words.h"
#include "core/graph/graph.h"
#include "core/model/naming.h"
#include "core/model/rules.h"
#include "core/points/all_legs.h"
#include "core/points/points.h"
#include "core/solve.h"

namespace arctour::cli {
namespace {

constexpr double kUnreached = std::numeric_limits<double>::infinity();
// Paths whose costs differ by less than this share differ only in how their sums were rounded.
constexpr double kTiedCosts = 1e-13;

template <typename... Parts>
absl::Status Fault(const Parts&... parts) {
  return absl::InvalidArgumentError(formats::Concat(parts...));
}

// Drops what binary fractions add to a sum of decimals, so that 0.1 + 0.2 is 0.3.
double Tidy(long double sum) {
  const double value = static_cast<double>(sum);
  if (value == std::floor(value)) return value;
  return formats::ParseReal(absl::StrFormat("%.15g", value)).value_or(value);
}

// What an arc or a path takes.
struct Effort {
  double cost = kUnreached, duration = 0;
};

class Roads {
 public:
  explicit Roads(const Problem& problem)
      : problem_(problem), tie_(problem.durations.empty() ? 0 : kTiedCosts) {
    graph_ = Graph(problem.node_count, problem.tails, problem.heads, Ranks(), &sources_);
  }

  // kUnreached if there is no such arc. To stay put is free.
  Effort Between(Node tail, Node head) const {
    if (tail == head) return {0, 0};
    const Arc arc = graph_.Find(tail, head);
    return arc == kNoArc ? Effort() : EffortOf(arc);
  }

  // Lengthens `path` by the quickest of the cheapest ways to `target`, if there is any way.
  bool Extend(std::vector<Node>& path, Node target) {
    best_.resize(graph_.node_count());
    previous_.resize(graph_.node_count());
    using Entry = std::tuple<double, double, Node>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    std::vector<Node> touched;
    const auto reach = [&](Node node, Effort effort, Node from) {
      if (!IsBetter(effort, best_[node])) return;
      best_[node] = effort;
      previous_[node] = from;
      touched.push_back(node);
      queue.emplace(effort.cost, effort.duration, node);
    };
    const Node source = path.back();
    for (reach(source, {0, 0}, source); !queue.empty();) {
      const auto [cost, duration, tail] = queue.top();
      if (cost > best_[target].cost * (1 + tie_) || (tail == target && tie_ == 0)) break;
      queue.pop();
      if (cost != best_[tail].cost || duration != best_[tail].duration) continue;
      for (const Arc arc : graph_.OutArcs(tail)) {
        const Effort step = EffortOf(arc);
        reach(graph_.head(arc), {cost + step.cost, duration + step.duration}, tail);
      }
    }
    const bool reached = best_[target].cost != kUnreached;
    for (const Node node : touched) best_[node] = {};
    if (!reached) return false;
    const std::size_t old_size = path.size();
    for (Node node = target; node != source; node = previous_[node]) path.push_back(node);
    std::reverse(path.begin() + old_size, path.end());
    return true;
  }

 private:
  // The graph's own costs only choose among parallel arcs: the cheapest, and then the quickest.
  std::vector<Cost> Ranks() const {
    const std::vector<double>&costs = problem_.costs, &durations = problem_.durations;
    std::vector<Cost> ranks(costs.size());
    if (durations.empty()) {
      // The bits of doubles of 0 or more sort as their values do, and without the last two they
      // stay below kInfiniteCost.
      std::ranges::transform(costs, ranks.begin(),
                             [](double cost) { return std::bit_cast<Cost>(cost + 0.0) >> 2; });
      return ranks;
    }
    std::vector<std::size_t> order(costs.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t i) { return std::pair(costs[i], durations[i]); });
    for (std::size_t rank = 0; rank < order.size(); ++rank) ranks[order[rank]] = rank;
    return ranks;
  }

  Effort EffortOf(Arc arc) const {
    const std::uint32_t i = sources_[arc];
    return {problem_.costs[i],
            (problem_.durations.empty() ? problem_.costs : problem_.durations)[i]};
  }

  bool IsBetter(Effort a, Effort b) const {
    return a.cost < b.cost * (1 - tie_) ||
           (a.cost <= b.cost * (1 + tie_) && a.duration < b.duration);
  }

  const Problem& problem_;
  const double tie_;
  std::vector<std::uint32_t> sources_;  // Each arc's index in the problem.
  Graph graph_;
  std::vector<Effort> best_;  // Unreached between searches.
  std::vector<Node> previous_;
};

absl::Status CheckVisits(const Problem& problem, const std::vector<Node>& tour) {
  const std::optional<Node> start = StartOf(problem);
  const bool listed = problem.stops && !problem.stops->all;
  std::vector<bool> wanted(problem.node_count, !listed), visited(problem.node_count);
  if (listed) {
    for (const Node stop : problem.stops->nodes) wanted[stop] = true;
  }
  for (const auto& node : {problem.start, problem.end}) {
    if (node) wanted[*node] = true;
  }
  for (const Node node : tour) {
    if (!wanted[node]) return Fault(NameOf(problem, node), " is not a stop");
    if (visited[node]) return Fault("the tour lists ", NameOf(problem, node), " twice");
    visited[node] = true;
  }
  for (const Rule& rule : problem.rules) {
    if (rule.skip_cost && rule.node != start && rule.node != problem.end) wanted[rule.node] = false;
  }
  for (Node node = 0; node < problem.node_count; ++node) {
    if (wanted[node] && !visited[node]) return Fault("the tour leaves out ", NameOf(problem, node));
  }
  if (!IsOpen(problem)) return absl::OkStatus();  // A cycle may be listed from any of its nodes.
  if (start && tour.front() != start) {
    return Fault("the route starts at ", NameOf(problem, tour.front()), ", not at ",
                 NameOf(problem, *start));
  }
  if (problem.end && tour.back() != problem.end) {
    return Fault("the route ends at ", NameOf(problem, tour.back()), ", not at ",
                 NameOf(problem, *problem.end));
  }
  return absl::OkStatus();
}

// Prices `walk`, and cuts it into legs where it comes to each of `visits` in turn.
absl::StatusOr<Trace> Price(const Problem& problem, absl::FunctionRef<Effort(Node, Node)> between,
                            const std::vector<Node>& visits, const std::vector<Node>& walk) {
  if (walk.front() != visits.front() || walk.back() != visits.back()) {
    return Fault("the path must run from ", NameOf(problem, visits.front()), " to ",
                 NameOf(problem, visits.back()));
  }
  Trace trace;
  long double total = 0, leg = 0, time = 0;
  std::size_t next = 1;
  for (std::size_t i = 1; i < walk.size(); ++i) {
    const auto [cost, duration] = between(walk[i - 1], walk[i]);
    if (cost == kUnreached) {
      return Fault("there is no arc from ", NameOf(problem, walk[i - 1]), " to ",
                   NameOf(problem, walk[i]));
    }
    total += cost;
    leg += cost;
    time += duration;
    if (next < visits.size() && walk[i] == visits[next]) {
      trace.leg_costs.push_back(Tidy(std::exchange(leg, 0)));
      trace.leg_durations.push_back(static_cast<double>(std::exchange(time, 0)));
      ++next;
    }
  }
  if (next < visits.size())
    return Fault("the path does not pass ", NameOf(problem, visits[next]), " in its turn");
  trace.cost = Tidy(total);
  if (problem.stops) trace.path = walk;
  return trace;
}

absl::StatusOr<Trace> FollowLegs(const Problem& problem, const std::vector<Node>& visits,
                                 const std::vector<Node>& path) {
  if (!problem.places.empty()) {
    if (problem.stops) {
      const absl::StatusOr<Problem> graph = WithAllLegs(problem);
      return graph.ok() ? FollowLegs(*graph, visits, path) : graph.status();
    }
    const Points points(problem);
    const auto straight = [&](Node a, Node b) {
      return Effort{points.OwnCost(a, b), points.OwnCost(a, b)};
    };
    return Price(problem, straight, visits, visits);
  }
  Roads roads(problem);
  const auto arc_cost = [&](Node tail, Node head) { return roads.Between(tail, head); };
  if (!problem.stops) return Price(problem, arc_cost, visits, visits);
  if (!path.empty()) return Price(problem, arc_cost, visits, path);
  std::vector<Node> walk = {visits.front()};
  for (const Node stop : visits) {
    if (roads.Extend(walk, stop)) continue;
    return Fault("no road leads from ", NameOf(problem, walk.back()), " to ",
                 NameOf(problem, stop));
  }
  return Price(problem, arc_cost, visits, walk);
}

// Only the solver can follow a network's streets. It is asked for the tour as it is.
absl::StatusOr<Trace> FollowNetwork(Problem problem, const std::vector<Node>& tour) {
  problem.initial_tour = tour;
  Options as_it_is;
  as_it_is.iteration_limit = 0;
  const absl::StatusOr<Solution> solution = Solve(problem, as_it_is);
  if (!solution.ok()) {
    return absl::Status(
        solution.status().code(),
        absl::StrReplaceAll(solution.status().message(), {{"initial_tour", "the tour"}}));
  }
  if (solution->tour != tour)
    return Fault(solution->obstacle ? solution->obstacle->message
                                    : "the streets do not allow this order");
  return Trace{solution->cost, solution->leg_costs, {}, {}, solution->arrivals};
}

}  // namespace

absl::StatusOr<Trace> TraceTour(const Problem& problem, std::vector<Node> tour,
                                const std::vector<Node>& path) {
  if (absl::Status status = CheckVisits(problem, tour); !status.ok()) return status;
  // Times and headings count from the start, wherever the cycle is listed from.
  if (!IsOpen(problem) && (!problem.rules.empty() || IsOnNetwork(problem)))
    std::ranges::rotate(tour, std::ranges::find(tour, StartOf(problem)));
  if (IsOnNetwork(problem)) return FollowNetwork(problem, tour);
  std::vector<Node> visits = tour;
  if (!IsOpen(problem) && tour.size() > 1) visits.push_back(tour.front());
  absl::StatusOr<Trace> trace = FollowLegs(problem, visits, path);
  if (!trace.ok() || problem.rules.empty()) return trace;
  absl::StatusOr<Timetable> timetable = KeepRules(problem, tour, trace->leg_durations);
  if (!timetable.ok()) return timetable.status();
  trace->cost = Tidy(static_cast<long double>(trace->cost) + timetable->skip_costs);
  trace->arrivals = std::move(timetable->arrivals);
  return trace;
}

}  // namespace arctour::cli
