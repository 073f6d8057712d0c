// The problem with stops: visit each, and pass any node or arc again.
//
// This is a tour of the stops, where a leg is a shortest path. docs/stops.md has the method.

#pragma once

#include <memory>

#include "core/costs/scaled_graph.h"
#include "core/model/problem.h"
#include "core/routes/formulation.h"

namespace arctour {

// Both arguments must outlive the formulation.
std::unique_ptr<Formulation> FormulateStops(const Problem& problem, const ScaledGraph& scaled);

}  // namespace arctour
