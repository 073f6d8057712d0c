// How the search weighs a plan, and which legs it may not bring back for now.
//
// Lateness has a weight that rises while plans are late, and falls while they are not (Cordeau,
// Laporte and Mercier, 2001). So the search keeps crossing the border at which the best routes lie.

#pragma once

#include <algorithm>

#include "core/rules/plan.h"
#include "core/search/tabu_list.h"

namespace arctour::rules {

class Judge {
 public:
  // `cost_of_time` is what a unit of time costs on an average leg.
  Judge(const Agenda& agenda, double cost_of_time)
      : stride_(agenda.gate() + 1), tabu_(stride_ * stride_), cost_of_time_(cost_of_time) {}

  double cost_of_time() const { return cost_of_time_; }
  // In multiples of that.
  double weight() const { return weight_ / cost_of_time_; }
  void set_weight(double weight) { weight_ = weight * cost_of_time_; }

  // A whole number, so that a descent cannot go round in circles.
  Cost Penalty(Time lateness) const { return Limited(weight_ * static_cast<double>(lateness)); }
  Cost Value(const Plan& plan) const { return plan.cost() + Penalty(plan.lateness()); }
  // A plan that is later than this has a penalty above `budget`.
  Time MostLateness(Cost budget) const {
    return Limited(static_cast<double>(budget) / weight_ + 1);
  }
  // A move is worth a closer look if its legs lose less than this, since it may mend lateness.
  Cost Hope(const Plan& plan) const {
    return plan.lateness() == 0 ? 0 : std::min(Penalty(plan.lateness()), plan.cost() / plan.last());
  }

  bool IsTabu(Stop from, Stop to) const { return tabu_.Holds(from * stride_ + to); }
  void MakeTabu(Stop from, Stop to) { tabu_.Add(from * stride_ + to); }
  void Forget() { tabu_.Clear(); }

 private:
  static Cost Limited(double amount) { return static_cast<Cost>(std::min(amount, 0x1p59)); }

  Stop stride_;
  TabuList tabu_;
  double cost_of_time_, weight_ = 1;
};

}  // namespace arctour::rules
