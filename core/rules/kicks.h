// The changes by which the tabu search leaves a plan that no move improves. Each is chosen at
// random, at any scale from one stop to several clumps.

#pragma once

#include <optional>
#include <vector>

#include "core/graph/random.h"
#include "core/rules/judge.h"
#include "core/rules/moves.h"
#include "core/rules/plan.h"

namespace arctour::rules {

// A swap of two neighbouring stretches that keeps to the order, and is not far too late.
std::optional<Move> RandomSwap(const Plan& plan, const Judge& judge, Random& random);

// A stretch between two long legs goes to one of the best other places, even if that loses.
std::optional<Move> RandomShift(const Plan& plan, const Judge& judge, Random& random);

// Some stops to take out and put back: short stretches at one stop and at its neighbours
// (Christiaens and Vanden Berghe, 2020), with any skipped stops among those. They lie round a
// broken rule if `at_fault` is set and the plan has one.
std::vector<Stop> RandomPatch(const Plan& plan, const Neighbours& neighbours, bool at_fault,
                              Random& random);

}  // namespace arctour::rules
