// How the search weighs a plan, and which legs it may not bring back for now.

#pragma once

#include <algorithm>

#include "core/rules/plan.h"
#include "core/search/tabu_list.h"

namespace arctour::rules {

class Judge {
 public:
  explicit Judge(const Agenda& agenda)
      : stride_(agenda.gate() + 1), tabu_(stride_ * stride_), most_penalty_(kInfiniteCost / 2) {}

  // What a unit of lateness costs.
  double weight = 1;

  // A whole number, so that a descent cannot go round in circles.
  Cost Penalty(Time lateness) const {
    return static_cast<Cost>(std::min(weight * static_cast<double>(lateness), most_penalty_));
  }
  Cost Value(const Plan& plan) const { return plan.cost() + Penalty(plan.lateness()); }
  // A plan that is later than this has a penalty above `budget`.
  Time MostLateness(Cost budget) const {
    return static_cast<Time>(std::min(static_cast<double>(budget) / weight + 1, most_penalty_));
  }

  bool IsTabu(Stop from, Stop to) const { return tabu_.Holds(from * stride_ + to); }
  void MakeTabu(Stop from, Stop to) { tabu_.Add(from * stride_ + to); }
  void Forget() { tabu_.Clear(); }

 private:
  Stop stride_;
  TabuList tabu_;
  double most_penalty_;
};

}  // namespace arctour::rules
