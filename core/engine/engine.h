// The default engine, `auto`: a tabu search that a relaxation guides. docs/engine.md tells how it
// works.

#pragma once

#include <cstdint>
#include <optional>

#include "core/graph/graph.h"
#include "core/graph/no_tour.h"
#include "core/monitor/monitor.h"
#include "core/search/parts.h"

namespace arctour {

struct EngineTask {
  std::uint64_t seed = 0;
  std::uint32_t threads = 1;
  // Return as soon as there is a tour, without ending the solve.
  bool first_tour_only = false;
  // The graph holds only some of the problem's arcs, so its bounds are kept from the monitor. The
  // engine returns, without ending the solve, if it proves the best tour optimal among these arcs.
  bool some_arcs_only = false;
  Parts parts;
};

// Searches a graph of two nodes or more until the monitor stops it, offering tours and bounds as it
// goes. A tour that the monitor holds already is the warm start, and must be a tour of `graph`.
// Returns the proof if no tour exists.
std::optional<NoTour> RunEngine(const Graph& graph, const EngineTask& task, Monitor& monitor);

}  // namespace arctour
