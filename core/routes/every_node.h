// The problem without stops: pass every node exactly once.

#pragma once

#include <memory>

#include "core/costs/scaled_graph.h"
#include "core/model/problem.h"
#include "core/routes/formulation.h"

namespace arctour {

// Both arguments must outlive the formulation.
std::unique_ptr<Formulation> FormulateEveryNode(const Problem& problem, const ScaledGraph& scaled);

}  // namespace arctour
