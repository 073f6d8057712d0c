// The best place for a stop that is out of the plan.
//
//   a → a'   becomes   a → stop → a'

#pragma once

#include <optional>

#include "core/rules/judge.h"
#include "core/rules/moves.h"
#include "core/rules/plan.h"

namespace arctour::rules {

struct Insertion {
  Visit visit;
  Position after;
  Cost added;  // To the legs and the penalty.
};

// Of those that keep to the order, with either heading. One that brings back a tabu leg is taken
// only if there is no other. A required stop always has one, unless the order has a cycle. A long
// plan is only sampled, but for the places beside the stop's neighbours.
std::optional<Insertion> BestInsertion(Stop stop, const Plan& plan, const Neighbours& neighbours,
                                       const Judge& judge);

}  // namespace arctour::rules
