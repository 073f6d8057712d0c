// The default engine, `auto`: a tabu search that a relaxation guides. docs/engine.md tells how it
// works.

#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "core/bounds/relaxation.h"
#include "core/graph/graph.h"
#include "core/graph/no_tour.h"
#include "core/monitor/monitor.h"
#include "core/search/parts.h"

namespace arctour {

// Pools start small, for a good tour soon, and grow, for a better one later.
inline constexpr std::size_t kFirstPool = 8, kSecondPool = 24;

struct EngineTask {
  std::uint64_t seed = 0;
  std::uint32_t threads = 1;
  // Return as soon as there is a tour, without ending the solve.
  bool first_tour_only = false;
  // The graph holds only some of the problem's arcs, so its bounds are kept from the monitor. The
  // engine returns, without ending the solve, if it proves the best tour optimal among these arcs.
  bool some_arcs_only = false;
  std::size_t first_pool = kFirstPool;  // The tours of the first round's pool.
  // If given, the engine proves nothing, and returns after the round whose pool has this many
  // tours.
  std::optional<std::size_t> last_pool;
  // Subtour prices that suit the graph, or null. They spare the engine its own first ones.
  const Prices* prices = nullptr;
  // If set, hears of the prices that it finds, each better than the last.
  std::function<void(const Prices&)> on_prices;
  // If set, gets each tour that a pool ends with.
  std::function<void(std::vector<Node>)> on_bred;
  Parts parts;
};

// Searches a graph of two nodes or more until the monitor stops it, offering tours and bounds as it
// goes. A tour that the monitor holds already is the warm start, and must be a tour of `whole`.
// Returns the proof if no tour exists.
std::optional<NoTour> RunEngine(const Graph& whole, const EngineTask& task, Monitor& monitor);

}  // namespace arctour
