// The legs among all of a route's stops, from wherever they come.
//
// A *visit* is one way to serve a stop. Most stops have one. Where turning round costs something, a
// stop on a two-way street has two, one for each heading on arrival, and a route takes either.

#pragma once

#include <cmath>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/model/solution.h"

namespace arctour {

// The most stops that a table is made for.
inline constexpr Node kMostTableStops = 5000;

struct LegTable {
  // With one visit for each stop, and no legs yet.
  static LegTable OfStops(std::size_t count, bool with_durations) {
    LegTable table = {std::vector<Node>(count), std::vector<double>(count * count, HUGE_VAL), {}};
    std::iota(table.stop_of.begin(), table.stop_of.end(), 0);
    if (with_durations) table.durations = table.costs;
    return table;
  }

  std::vector<Node> stop_of;  // Each visit's stop, by index. They rise, and no stop has over two.
  // From visit to visit, row by row, in the caller's costs. Infinity where no way leads. Entries
  // between visits of one stop are not read.
  std::vector<double> costs;
  std::vector<double> durations;  // Likewise, or empty if a leg takes what it costs.
};

class LegSource {
 public:
  virtual ~LegSource() = default;

  // Nothing if `stop` comes to hold first.
  virtual std::optional<LegTable> Table(bool with_durations, absl::FunctionRef<bool()> stop) = 0;

  // Fills in the `path` or the `trip` of a route through these visits. A closed route of two stops
  // or more ends with a visit of its first stop, which need not be the one that it left from.
  virtual void Describe(std::span<const Node> visits, Solution& solution) = 0;
};

}  // namespace arctour
