// A matrix of thousands of places on a map is searched as stops on roads are: on a shortlist of its
// legs. The engine would scan the whole matrix dozens of times before its first round. Where most
// places stand in a row along streets, it is left with few, and gets the matrix after all.

#pragma once

#include <optional>

#include "absl/status/status.h"
#include "core/graph/graph.h"
#include "core/matrix/matrix.h"
#include "core/model/options.h"
#include "core/monitor/monitor.h"
#include "core/routes/ends.h"

namespace arctour {

// Up to this size, the engine's head start is worth more than its scans cost.
inline constexpr Node kSmallMatrix = 2000;

// The graph's matrix, if it is such a one: large, with every arc, and with no gate.
std::optional<Matrix> AsLargeMatrix(const Graph& graph);

// Searches for a route with these ends, from the monitor's tour if it has one.
absl::Status SearchLargeMatrix(const Matrix& matrix, const Ends& ends, const Options& options,
                               Monitor& monitor);

}  // namespace arctour
