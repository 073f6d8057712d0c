// The table of legs between stops on a problem's own arcs. A leg is the cheapest path, and of those
// the quickest.

#pragma once

#include <memory>

#include "core/model/leg_table.h"
#include "core/model/problem.h"

namespace arctour {

// The problem must have stops, and outlive the source.
std::unique_ptr<LegSource> RoadLegs(const Problem& problem);

}  // namespace arctour
