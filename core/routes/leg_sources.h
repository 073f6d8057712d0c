// Where the table of a problem's legs comes from: its arcs, shortest paths among them, a formula or
// a network.

#pragma once

#include <memory>

#include "absl/status/statusor.h"
#include "core/model/leg_table.h"
#include "core/model/problem.h"

namespace arctour {

// The table's stops are the problem's Places. The problem must outlive the source.
absl::StatusOr<std::unique_ptr<LegSource>> LegSourceOf(const Problem& problem);

}  // namespace arctour
