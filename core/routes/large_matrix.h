// A matrix of thousands of places on a map is searched as stops on roads are: on a shortlist of its
// legs. The engine would scan the whole matrix dozens of times before its first round.

#pragma once

#include <optional>

#include "absl/status/status.h"
#include "core/graph/graph.h"
#include "core/matrix/matrix.h"
#include "core/model/options.h"
#include "core/monitor/monitor.h"

namespace arctour {

// The graph's matrix, if it is such a one: large, with every arc, and with no gate.
std::optional<Matrix> AsLargeMatrix(const Graph& graph);

// Searches for a closed route, from the monitor's tour if it has one.
absl::Status SearchLargeMatrix(const Matrix& matrix, const Options& options, Monitor& monitor);

}  // namespace arctour
