// The search of a table's legs with no regard to its rules. Many rules cost nothing: times for
// service, a working day that is long enough, or skips that are too dear. The engine then finds and
// proves the route far sooner than the search under rules would. Where a few rules bind, it gives
// that search a start and a bound.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "core/engine/engine.h"
#include "core/graph/no_tour.h"
#include "core/model/leg_table.h"
#include "core/model/options.h"
#include "core/monitor/monitor.h"
#include "core/routes/ends.h"
#include "core/rules/agenda.h"
#include "core/rules/rule_search.h"
#include "core/rules/schedule.h"
#include "core/rules/tour_nodes.h"

namespace arctour {

class FreeRoute {
 public:
  struct Task {
    const LegTable& table;
    const rules::Agenda& agenda;  // Of the table.
    const Ends& ends;
    const EngineTask& engine;
    const Options& options;
    rules::OfferOrder offer;  // As SearchUnderRules takes it.
  };

  // What they refer to must outlive this.
  FreeRoute(const Task& task, Monitor& monitor)
      : task_(task), agenda_(task.agenda), monitor_(monitor) {}

  // Where the agenda is free. Searches from the monitor's tour, and returns the proof if there is
  // none.
  absl::StatusOr<std::optional<NoTour>> SearchAll();
  // Else searches for as long as each better tour obeys the rules. `warm_start` is the order of the
  // monitor's route, if it has one.
  void SearchWhileObeyed(std::span<const rules::Stop> warm_start);
  // After that, tells of the better orders of a short search, whatever rules they break. Of none
  // unless the stops lie as on a map.
  void FindOrders(rules::HearOrder hear);

 private:
  void Remember(std::span<const rules::Visit> visits);
  // Only if it obeys the rules.
  rules::Schedule::Fault Offer(std::span<const rules::Stop> order);
  // From `best_`, for as long as `go_on` says so of each tour's fault.
  void Search(std::optional<std::size_t> last_pool,
              absl::FunctionRef<bool(rules::Schedule::Fault)> go_on);
  void LegsOut(rules::Visit from, std::span<Cost> costs) const;
  absl::StatusOr<std::optional<NoTour>> SearchNodes(const rules::TourNodes& nodes,
                                                    const EngineTask& engine,
                                                    std::span<const Node> tour,
                                                    Monitor& monitor) const;

  Task task_;
  const rules::Agenda& agenda_;
  Monitor& monitor_;
  std::vector<rules::Visit> best_;  // The cheapest so far that serve every stop by legs that exist.
  Cost best_cost_ = kInfiniteCost;
  Cost saved_ = 0;                         // By skips, at the most.
  std::optional<rules::TourNodes> nodes_;  // From the first search on.
};

}  // namespace arctour
