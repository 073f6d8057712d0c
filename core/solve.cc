#include "core/solve.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/costs/scaled_graph.h"
#include "core/model/places.h"
#include "core/model/validate.h"
#include "core/monitor/monitor.h"
#include "core/points/all_legs.h"
#include "core/routes/every_node.h"
#include "core/routes/leg_sources.h"
#include "core/routes/stops.h"
#include "core/routes/visit_points.h"
#include "core/routes/visit_table.h"

namespace arctour {
namespace {

// These keep every index, an open route's gate and its arcs included, within 32 bits.
constexpr std::size_t kMostNodes = 100'000'000, kMostArcs = 2'000'000'000;
constexpr double kNoCost = std::numeric_limits<double>::infinity();

// One solve, in the caller's own costs.
//
// It is one round of search, unless costs had to be rounded and a route turns up that is far
// cheaper than the dearest arc, as when 1e30 stands for "no arc". No better route can take such an
// arc, so the next round goes on without them, on a finer scale.
class Solver {
 public:
  Solver(const Problem& problem, const Options& options, StopRules rules, const Observer& observer)
      : problem_(problem), options_(options), rules_(std::move(rules)), observer_(observer) {
    best_.cost = kNoCost;
  }

  absl::StatusOr<Solution> Run() && {
    absl::Status status = RunRound(problem_.initial_tour, kNoCost);
    while (status.ok() && rescale_) {
      status = RunRound(std::exchange(best_.tour, {}), std::exchange(best_.cost, kNoCost));
    }
    if (!status.ok()) return status;
    if (best_.tour.empty()) {
      best_.cost = 0;
      if (best_.stop_reason == StopReason::kProven) best_.lower_bound = 0;
    } else if (best_.cost == kNoCost) {
      return absl::InvalidArgumentError("costs are too large: their sum along the tour overflows");
    }
    Stamp(best_);
    if (best_.stop_reason == StopReason::kProven && best_.status == Status::kFeasible) {
      best_.stop_reason = StopReason::kNoMove;  // Proven for the rounded costs only.
    } else if (best_.stop_reason == StopReason::kNoMove && best_.status == Status::kOptimal) {
      best_.stop_reason = StopReason::kProven;
    }
    return std::move(best_);
  }

 private:
  absl::Status RunRound(std::span<const Node> warm_start, double ceiling) {
    rescale_ = false;
    units_seen_ = kInfiniteCost;
    // A warm start must come back as the answer, so its graph is built whatever the clock says.
    Monitor clock(warm_start.empty() ? rules_ : StopRules());
    if (absl::Status status = Formulate(ceiling, clock); !status.ok()) return status;
    if (!formulation_) {
      clock.ShouldStop();
      best_.stop_reason = clock.stop_reason();
      return absl::OkStatus();
    }

    Monitor monitor(RulesInUnits(), Listeners());
    monitor.CountIterations(best_.iterations);
    absl::StatusOr<std::optional<Obstacle>> obstacle =
        formulation_->Search(warm_start, options_, monitor);
    if (!obstacle.ok()) return obstacle.status();
    best_.obstacle = *std::move(obstacle);
    if (!monitor.ShouldStop()) monitor.Stop(StopReason::kNoMove);
    best_.stop_reason = best_.obstacle ? StopReason::kProven : monitor.stop_reason();
    TakeTour(monitor);
    TakeProgress(monitor);
    if (rescale_) return absl::OkStatus();
    if (monitor.has_tour()) FinishRoute();
    formulation_->AddSchedule(best_);
    return absl::OkStatus();
  }

  // Leaves no formulation if the clock is interrupted first.
  absl::Status Formulate(double ceiling, const Monitor& clock) {
    formulation_.reset();
    scaled_.reset();
    if (!problem_.rules.empty() || IsOnNetwork(problem_)) {
      absl::StatusOr<std::unique_ptr<LegSource>> legs = LegSourceOf(problem_);
      if (!legs.ok()) return legs.status();
      std::optional<TableFormulation> table =
          FormulateTable(problem_, *std::move(legs), ceiling, [&] { return clock.Interrupted(); });
      if (!table) return absl::OkStatus();
      formulation_ = std::move(table->formulation);
      scale_ = table->scale;
      dearest_ = table->dearest;
    } else if (!problem_.places.empty()) {
      formulation_ = FormulatePoints(problem_, points_.emplace(problem_));
      scale_ = points_->scale();
    } else if (scaled_ = ScaleGraph(problem_, ceiling, clock); scaled_) {
      formulation_ = (problem_.stops ? FormulateStops : FormulateEveryNode)(problem_, *scaled_);
      scale_ = scaled_->scale;
      dearest_ = scaled_->dearest;
    }
    return absl::OkStatus();
  }

  void FinishRoute() {
    if (std::optional<Formulation::CostedRoute> driven = formulation_->AsDriven(best_.tour)) {
      const double cost = CostOf(driven->route, driven->units);
      // Legs are shortest in rounded costs only, and sums in another order differ in their last
      // bits.
      if (cost <= best_.cost * (1 + 4e-15)) {
        best_.cost = std::min(best_.cost, cost);
        best_.tour = std::move(driven->route);
      }
    }
    best_.leg_costs = formulation_->LegCosts(best_.tour);
    formulation_->AddWay(best_);
  }

  double CostOf(std::span<const Node> route, Cost units) {
    if (scale_.exact()) return scale_.ToCaller(units);
    return SumOf(formulation_->LegCosts(route)) + SumOf(formulation_->SkipCosts(route));
  }

  StopRules RulesInUnits() const {
    StopRules rules = rules_;
    if (options_.target_cost && scale_.exact()) {
      rules.target_cost = scale_.UnitsWithin(*options_.target_cost);
    }
    return rules;
  }

  Monitor::Listeners Listeners() {
    Monitor::Listeners listeners;
    if (observer_.on_improvement) {
      listeners.on_tour = [this](const Monitor& monitor) { ReportTour(monitor); };
    }
    if (observer_.on_progress) {
      listeners.on_progress = [this](const Monitor& monitor) { ReportProgress(monitor); };
    }
    if (!scale_.exact()) {
      listeners.on_each_tour = [this](Monitor& monitor) { JudgeRoundedTour(monitor); };
    }
    return listeners;
  }

  // Fewer units need not be cheaper where costs were rounded, so every tour is priced.
  void JudgeRoundedTour(Monitor& monitor) {
    TakeTour(monitor);
    if (options_.target_cost && best_.cost <= *options_.target_cost) {
      monitor.Stop(StopReason::kTargetCost);
    } else if (best_.cost < dearest_ / 2 && !monitor.Interrupted()) {
      rescale_ = true;
      monitor.Stop(StopReason::kNoMove);
    }
  }

  // Keeps the monitor's tour if it is the cheapest so far.
  void TakeTour(const Monitor& monitor) {
    if (monitor.best_cost() == units_seen_) return;
    units_seen_ = monitor.best_cost();
    std::vector<Node> route = formulation_->RouteOf(monitor.best_tour());
    const double cost = CostOf(route, formulation_->UnitsOf(route, units_seen_));
    if (!best_.tour.empty() && cost >= best_.cost) return;
    best_.tour = std::move(route);
    best_.cost = cost;
  }

  void TakeProgress(const Monitor& monitor) {
    const bool proven = monitor.stop_reason() == StopReason::kProven && monitor.has_tour();
    const Cost bound =
        proven ? monitor.best_cost() : std::min(monitor.bound(), monitor.best_cost());
    best_.lower_bound = std::max(best_.lower_bound, scale_.ToCaller(bound));
    best_.lower_bound = std::min(best_.lower_bound, std::numeric_limits<double>::max());
    best_.iterations = monitor.iterations();
  }

  void ReportTour(const Monitor& monitor) {
    TakeTour(monitor);
    TakeProgress(monitor);
    if (rescale_ || best_.cost >= reported_cost_) return;  // The next round prices it afresh.
    reported_cost_ = best_.cost;
    Solution improvement;
    improvement.tour = best_.tour;
    improvement.cost = best_.cost;
    improvement.lower_bound = best_.lower_bound;
    improvement.iterations = best_.iterations;
    formulation_->AddSchedule(improvement);
    Stamp(improvement);
    observer_.on_improvement(std::move(improvement));
  }

  void ReportProgress(const Monitor& monitor) {
    TakeProgress(monitor);
    double cost = best_.cost;
    if (monitor.has_tour() && scale_.exact()) {
      cost = std::min(cost, scale_.ToCaller(monitor.best_cost()));
    }
    observer_.on_progress({.cost = cost == kNoCost ? std::nullopt : std::optional(cost),
                           .lower_bound = std::min(best_.lower_bound, cost),
                           .elapsed = monitor.elapsed(),
                           .iterations = best_.iterations});
  }

  bool IsProvenButForRounding(const Solution& solution) const {
    return solution.stop_reason != StopReason::kNone && !scale_.exact() &&
           solution.cost - solution.lower_bound <= kRoundingTolerance * solution.cost;
  }

  // Sets the status and the time.
  void Stamp(Solution& solution) const {
    solution.elapsed = Clock::now() - rules_.start;
    solution.with_rules = !problem_.rules.empty();
    if (solution.tour.empty()) {
      solution.status =
          solution.stop_reason == StopReason::kProven ? Status::kInfeasible : Status::kNoTourFound;
    } else {
      solution.lower_bound = std::min(solution.lower_bound, solution.cost);
      if (IsProvenButForRounding(solution)) solution.lower_bound = solution.cost;
      solution.status =
          solution.lower_bound == solution.cost ? Status::kOptimal : Status::kFeasible;
    }
  }

  const Problem& problem_;
  const Options& options_;
  const StopRules rules_;  // All but the target cost, whose units differ from round to round.
  const Observer& observer_;
  Solution best_;
  double reported_cost_ = kNoCost;  // Of the last improvement that the observer heard of.

  // Of the round under way.
  std::optional<ScaledGraph> scaled_;
  std::optional<Points> points_;  // Instead, if the problem has places.
  CostScale scale_ = CostScale::Decimal(0);
  double dearest_ = 0;  // Of the costs that the scale was made for.
  std::unique_ptr<Formulation> formulation_;
  Cost units_seen_ = kInfiniteCost;  // Of the last tour taken from the monitor.
  bool rescale_ = false;             // Whether another round follows.
};

absl::Status CheckSize(const char* what, std::size_t count, std::size_t limit) {
  if (count <= limit) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      absl::StrCat("the problem has ", count, " ", what, "; the solver's limit is ", limit));
}

}  // namespace

absl::StatusOr<Solution> Solve(const Problem& problem, const Options& options,
                               std::stop_token cancel, const Observer& observer) {
  StopRules rules;
  rules.time_limit = EffectiveTimeLimit(options);
  rules.iteration_limit = options.iteration_limit;
  rules.stall_limit = options.stall_limit;
  rules.target_gap = options.target_gap;
  rules.until_settled = options.until_settled;
  rules.cancel = std::move(cancel);

  absl::Status status = Validate(problem);
  status.Update(Validate(options));
  status.Update(CheckSize("nodes", problem.node_count, kMostNodes));
  status.Update(CheckSize("arcs", problem.tails.size(), kMostArcs));
  if (!status.ok()) return status;
  if (NeedsAllLegs(problem)) {
    const absl::StatusOr<Problem> graph = WithAllLegs(problem);
    if (!graph.ok()) return graph.status();
    return Solver(*graph, options, std::move(rules), observer).Run();
  }
  return Solver(problem, options, std::move(rules), observer).Run();
}

}  // namespace arctour
