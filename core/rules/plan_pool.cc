#include "core/rules/plan_pool.h"

#include <algorithm>

namespace arctour::rules {
namespace {

// The legs that one plan has and the other lacks, by their cost. So the order within a clump counts
// for little, and a clump that is served elsewhere for much.
Cost Distance(const Plan& a, const Plan& b) {
  Cost distance = 0;
  for (Position position = 0; position < a.last(); ++position) {
    const Position there = position == 0 ? 0 : b.position_of(a.stop_at(position));
    if (there != Plan::kSkipped && b.stop_at(there + 1) == a.stop_at(position + 1)) continue;
    distance += std::min(a.leg(position), a.agenda().missing() / a.last());
  }
  return distance;
}

}  // namespace

PlanPool::Child PlanPool::Cross(Random& random) const {
  const std::size_t first_parent = random.Below(size());
  const Plan& base = plans_[first_parent];
  const Plan& donor = plans_[(first_parent + 1 + random.Below(size() - 1)) % size()];
  if (donor.last() == 1 || base.last() == 1) return {base.Order(), base};
  const Position length = 1 + random.Below(donor.last() / 2);
  const Position first = 1 + random.Below(donor.last() - std::min(length, donor.last() - 1));
  const Position end = std::min(first + length, donor.last());
  // The stretch goes where the base has one of its stops.
  Position anchor = base.position_of(donor.stop_at(first + random.Below(end - first)));
  if (anchor == Plan::kSkipped) anchor = std::min((first + end) / 2, base.last() - 1);
  Child child = {{}, base};
  for (Position position = 1; position < base.last(); ++position) {
    for (Position each = first; position == anchor && each < end; ++each)
      child.order.push_back(donor.stop_at(each));
    const Position in_donor = donor.position_of(base.stop_at(position));
    if (in_donor < first || in_donor >= end) child.order.push_back(base.stop_at(position));
  }
  return child;
}

void PlanPool::Offer(const Plan& plan) {
  if (plans_.empty()) return Add(plan);
  Plan& nearest = *std::ranges::min_element(
      plans_, {}, [&](const Plan& other) { return Distance(plan, other) + Distance(other, plan); });
  if (plan.IsBetterThan(nearest)) nearest = plan;
}

}  // namespace arctour::rules
