// The problem whose legs are all held in a table: one with rules, or on a network.

#pragma once

#include <memory>
#include <optional>

#include "core/costs/cost_scale.h"
#include "core/graph/stop_check.h"
#include "core/model/leg_table.h"
#include "core/model/problem.h"
#include "core/routes/formulation.h"
#include "core/search/parts.h"

namespace arctour {

struct TableFormulation {
  std::unique_ptr<Formulation> formulation;
  CostScale scale;
  double dearest;  // Of the legs and skips, in the caller's costs.
};

// Leaves out legs and skips that cost more than `ceiling`. The problem must be valid, and outlive
// the formulation. Nothing if stopped.
std::optional<TableFormulation> FormulateTable(const Problem& problem,
                                               std::unique_ptr<LegSource> source, double ceiling,
                                               StopCheck stop, const Parts& parts = {});

}  // namespace arctour
