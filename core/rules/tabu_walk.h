// The tabu search under rules. Each iteration tears the plan up a little, makes the legs that it
// dropped tabu, and descends again without them. So it ends somewhere new, which it keeps unless
// that is much worse. Lateness is allowed, at a weight that rises while plans are late and falls
// while they are not (Cordeau, Laporte and Mercier, 2001).

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/graph/random.h"
#include "core/monitor/monitor.h"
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

  // A plan by insertion, of the most urgent stops first, and a descent.
  Plan Build();
  // A plan that keeps as much of this order as the rules of order allow, and a descent.
  Plan Mend(std::span<const Stop> order);

  // Walks on from `plan`, ever less ready to take a worse one. Returns the best that it met: the
  // cheapest that obeys the rules, or else the least late. `on_better` hears of each that obeys
  // them and is cheaper than the monitor's.
  Plan Run(Plan plan, std::uint64_t iterations, double heat,
           absl::FunctionRef<void(const Plan&)> on_better);

 private:
  void SwapAtRandom(Plan& plan);
  void TearOut(Plan& plan);
  void PutBack(std::span<const Stop> stops, bool whatever_it_costs, Plan& plan);
  void TakeOut(Position first, Position end, Plan& plan);
  void Descend(Plan& plan);
  bool Improve(Stop stop, Plan& plan);
  bool Relocate(Stop stop, Plan& plan);
  void Apply(const Move& move, Plan& plan);
  void Wake(Stop stop);
  void WakeLeg(const Plan& plan, Position position);
  void Forbid(const Plan& plan, Position position);
  void Reweigh(bool late);

  const Agenda& agenda_;
  const Neighbours& neighbours_;
  const Parts& parts_;
  Random& random_;
  Monitor& monitor_;
  Judge judge_;
  double base_weight_ = 1;   // A unit of time in units of cost, on an average leg.
  std::vector<Stop> awake_;  // Those whose legs have changed since they were last tried.
  std::vector<std::uint8_t> is_awake_;
  std::vector<Stop> torn_out_;
  std::uint64_t work_ = 0;
};

}  // namespace arctour::rules
