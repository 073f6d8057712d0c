// The long-term memory of the search under rules: good plans that differ from each other. A walk
// cannot change the order of whole clumps without first getting much worse, but it can take that
// order over from another plan.

#pragma once

#include <utility>
#include <vector>

#include "core/graph/random.h"
#include "core/rules/plan.h"

namespace arctour::rules {

class PlanPool {
 public:
  std::size_t size() const { return plans_.size(); }
  void Add(Plan plan) { plans_.push_back(std::move(plan)); }

  struct Child {
    std::vector<Stop> order;  // It may break rules of order.
    const Plan& like;         // The parent that it has most of.
  };
  // One plan with a stretch of another in it. There must be two.
  Child Cross(Random& random) const;

  // The plan replaces the one that is most like it, if it is better; so the pool stays varied.
  void Offer(const Plan& plan);

 private:
  std::vector<Plan> plans_;
};

}  // namespace arctour::rules
