// The three tabu searches of S. Basu, R. S. Gajulapalli and D. Ghosh, "A Fast Tabu Search
// Implementation for Large Asymmetric TSPs Defined on Sparse Graphs": one loop, and a neighbourhood
// for each. docs/algorithms.md says which rules are the paper's and which are ours.

#pragma once

#include <memory>

#include "absl/status/status.h"
#include "core/graph/graph.h"
#include "core/model/options.h"
#include "core/monitor/monitor.h"
#include "core/textbook/neighbourhood.h"

namespace arctour::textbook {

// The most nodes that TS-CI and TS-3OPT take. Their matrix then fills 512 MiB, and one iteration
// takes minutes.
inline constexpr Node kMaxMatrixNodes = 8192;

// ResourceExhausted, naming the limit, if `algorithm` needs a matrix that would not fit.
absl::Status CheckMatrixFits(Algorithm algorithm, Node node_count);

// The neighbourhood of any algorithm but kAuto. Null if the monitor stops the solve meanwhile.
std::unique_ptr<Neighbourhood> MakeNeighbourhood(Algorithm algorithm, const Graph& graph,
                                                 Monitor& monitor);

// Searches on from the monitor's tour, which must be a tour of `graph`, until the monitor stops it
// or no feasible move exists (StopReason::kNoMove).
void RunTabuSearch(Algorithm algorithm, const Graph& graph, Monitor& monitor);

}  // namespace arctour::textbook
