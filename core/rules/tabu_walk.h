// The tabu search under rules. Each iteration kicks the plan, makes the legs that the kick dropped
// tabu, and descends again without them. So it ends somewhere new, and stays there unless that is
// much worse.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/graph/random.h"
#include "core/monitor/monitor.h"
#include "core/rules/deductions.h"
#include "core/rules/descent.h"
#include "core/rules/judge.h"
#include "core/rules/moves.h"
#include "core/rules/plan.h"
#include "core/search/parts.h"

namespace arctour::rules {

class TabuWalk {
 public:
  // All must outlive this.
  TabuWalk(const Agenda& agenda, const Neighbours& neighbours, const Parts& parts, Random& random,
           Monitor& monitor);

  // A first plan. The stops that have to keep to a clock are put in, and walked until none is late.
  // The others then go where there is time for them.
  Plan BuildByTime(const Deductions& deductions);
  // A plan by insertion in any order.
  Plan BuildAtRandom(Descent::Skip skip);
  // A plan that keeps as much of `order` as the rules of order allow. Its legs that `like` has too
  // are taken to be good.
  Plan Mend(std::span<const Stop> order, const Plan& like);

  // Walks on from `plan`, ever less ready to take a worse one, and returns the best that it met.
  // `on_better` hears of each that is the best so far, and says whether to go on.
  Plan Run(Plan plan, std::uint64_t iterations, absl::FunctionRef<bool(const Plan&)> on_better);

  double cost_of_time() const { return judge_.cost_of_time(); }

 private:
  // Returns the tails of the legs that it made tabu.
  std::vector<Stop> Kick(Plan& plan);
  void Reweigh(const Plan& plan);
  void WakeAll(const Plan& plan);

  const Agenda& agenda_;
  const Neighbours& neighbours_;
  const Parts& parts_;
  Random& random_;
  Monitor& monitor_;
  Judge judge_;
  Descent descent_;
  double skip_weight_;  // At which one unit of lateness costs as much as any skip.
  double urgency_;  // Until there is a route, the share by which each iteration raises the weight.
};

}  // namespace arctour::rules
