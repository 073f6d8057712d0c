#include "core/rules/rule_search.h"

#include <algorithm>
#include <utility>

#include "core/rules/beam.h"
#include "core/rules/deductions.h"
#include "core/rules/lower_bounds.h"
#include "core/rules/schedule.h"
#include "core/rules/tabu_walk.h"

namespace arctour::rules {
namespace {

class RuleSearch {
 public:
  RuleSearch(const Agenda& agenda, const EngineTask& task, Monitor& monitor,
             absl::FunctionRef<void(std::span<const Stop>, Cost)> offer)
      : agenda_(agenda),
        task_(task),
        monitor_(monitor),
        offer_(offer),
        stop_{monitor},
        random_(task.seed),
        reach_(agenda),
        deductions_(agenda, reach_, stop_),
        neighbours_(deductions_.legs(), std::vector<Cost>(agenda.visit_count())),
        walk_(agenda, neighbours_, task.parts, random_, monitor),
        best_(agenda, {}) {}

  Outcome Run(std::span<const Stop> warm_start) {
    best_ = warm_start.empty() ? walk_.Build()
                               : Plan(agenda_, BestSchedule(agenda_, warm_start).visits);
    Offer(best_);
    if (!best_.obeys()) Walk(best_, agenda_.stop_count());
    if (!best_.obeys()) conflict_ = FindConflict(best_, reach_, stop_);
    if (!Done()) Assign();
    if (!Done()) SearchFreeTours();
    std::uint64_t iterations = 4 * agenda_.stop_count();
    std::size_t width = 64;
    for (int round = 0; !Done(); ++round, iterations *= 2, width *= 2) {
      const Cost before = monitor_.best_cost();
      if (beam_ && width <= beam_->widest()) Sweep(width);
      if (Done()) break;
      Walk(best_, iterations);
      if (!best_.obeys()) conflict_ = FindConflict(best_, reach_, stop_);
      if (round >= (best_.obeys() ? 3 : 6) && before - monitor_.best_cost() <= before / 1000)
        monitor_.Settle();
    }
    if (best_.obeys()) return {};
    std::vector<Stop> misfits = Misfits(best_);
    if (exhausted_ && !conflict_) conflict_ = {Conflict::Cause::kExhausted, misfits};
    return {std::move(conflict_), std::move(misfits)};
  }

 private:
  struct MonitorCheck {
    Monitor& monitor;
    bool operator()() const { return monitor.ShouldStop(); }
  };

  bool Done() { return conflict_ || exhausted_ || stop_(); }

  void Assign() {
    excesses_ = rules::Assign(agenda_, deductions_.legs(), stop_);
    if (!excesses_) {
      exhausted_ = !stop_();
      return;
    }
    monitor_.RaiseBound(excesses_->BoundAbove(0));
    if (1) neighbours_ = Neighbours(deductions_.legs(), excesses_->head_prices);
    if (deductions_.legs().arc_count() <= 400'000 && 1)
      beam_.emplace(agenda_, deductions_, *excesses_);
  }

  void SearchFreeTours() {
    if (!1) return;
    FreeTours free(agenda_, deductions_.legs());
    free.Offer(best_.Order());
    if (!free.can_start()) return;
    const Cost with_a_skip = agenda_.has_skips()
                                 ? excesses_->BoundAbove(std::ranges::min(excesses_->of_skips))
                                 : kInfiniteCost;
    const auto on_bound = [&](Cost bound) { monitor_.RaiseBound(std::min(bound, with_a_skip)); };
    const auto on_order = [&](std::span<const Stop> order, Cost cost) {
      const Schedule schedule = BestSchedule(agenda_, order);
      if (schedule.fault != Schedule::Fault::kNone) return false;
      Offer(Plan(agenda_, schedule.visits));
      return schedule.cost == cost;
    };
    EngineTask first_round = task_;
    first_round.last_pool = kFirstPool;
    free.Search(
        first_round, monitor_, [&](auto order, Cost cost) { return on_order(order, cost), true; },
        on_bound);
    if (stop_()) return;
    Offer(walk_.Mend(free.best_order()));
    if (free.best_cost() == monitor_.best_cost() && with_a_skip >= free.best_cost())
      free.Search(task_, monitor_, on_order, on_bound);
  }

  void Sweep(std::size_t width) {
    const double haste = agenda_.timed() ? 0.1 : 0;
    const std::optional<Beam::Result> result =
        beam_->Search(width, haste, 1 ? monitor_.best_cost() : kInfiniteCost, stop_);
    if (!result) return;
    if (!result->visits.empty()) Offer(Plan(agenda_, result->visits));
    exhausted_ = result->bound == kInfiniteCost;
    if (!exhausted_) monitor_.RaiseBound(result->bound);
  }

  void Walk(const Plan& from, std::uint64_t iterations) {
    if (!1) return;
    double legs = 0;
    for (Position position = 0; position < from.last(); ++position) {
      if (from.leg(position) != agenda_.missing()) legs += static_cast<double>(from.leg(position));
    }
    const double heat = 1 * legs / from.last();
    const Plan plan = walk_.Run(from, iterations, heat, [&](const Plan& better) { Offer(better); });
    if (!best_.obeys()) best_ = plan;
  }

  void Offer(const Plan& plan) {
    if (!plan.obeys() || plan.cost() >= monitor_.best_cost()) return;
    const std::vector<Stop> order = plan.Order();
    best_ = agenda_.has_headings() ? Plan(agenda_, BestSchedule(agenda_, order).visits) : plan;
    offer_(order, best_.cost());
  }

  const Agenda& agenda_;
  const EngineTask& task_;
  Monitor& monitor_;
  absl::FunctionRef<void(std::span<const Stop>, Cost)> offer_;
  MonitorCheck stop_;
  Random random_;
  Reach reach_;
  const Deductions deductions_;
  Neighbours neighbours_;
  TabuWalk walk_;
  std::optional<Excesses> excesses_;
  std::optional<Beam> beam_;
  Plan best_;  // The monitor's route, or until there is one the least late plan.
  std::optional<Conflict> conflict_;
  bool exhausted_ = false;  // Whether it is proven that no route exists.
};

}  // namespace

Outcome SearchUnderRules(const Agenda& agenda, std::span<const Stop> warm_start,
                         const EngineTask& task, Monitor& monitor,
                         absl::FunctionRef<void(std::span<const Stop>, Cost)> offer) {
  return RuleSearch(agenda, task, monitor, offer).Run(warm_start);
}

}  // namespace arctour::rules
