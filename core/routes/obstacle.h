// Puts a proof that no tour exists into the caller's words.

#pragma once

#include "core/graph/no_tour.h"
#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour {

// For a problem without stops. The proof may hold an open route's gate, which is not named.
Obstacle Explain(NoTour proof, const Problem& problem);

}  // namespace arctour
