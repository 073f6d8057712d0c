// Where the legs between a route's places come from, when they are too many to be listed up front:
// shortest paths on roads, or a formula on points.

#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

class Distances {
 public:
  // Gets the index of a place among those searched, and the leg's cost. Returns a limit, which must
  // never rise.
  using Visit = absl::FunctionRef<Cost(Node, Cost)>;
  // Given one of the places by its index, visits every other whose leg plus price is below the
  // limit. Near places tend to come first.
  using Search = std::function<void(Node, Visit)>;
  enum class Way { kOut, kIn };
  // The work of AllLegs that takes a few tenths of a second.
  static constexpr std::uint64_t kAffordableWork = 30'000'000;

  virtual ~Distances() = default;

  // kInfiniteCost if no way leads there.
  virtual Cost Between(Node from, Node to, StopCheck stop) = 0;

  // Whether Between takes next to no time.
  virtual bool IsFormula() const = 0;

  // A search among some places, each with a price, along their legs out or in. It must not be used
  // if `stop` came to hold.
  virtual Search Among(std::span<const Node> places, std::vector<Cost> prices, Way way,
                       StopCheck stop) = 0;

  // The graph of all legs between some places. Nothing if stopped, or if it would take more than
  // `most_work` arcs scanned.
  virtual std::optional<Graph> AllLegs(std::span<const Node> places, std::uint64_t most_work,
                                       StopCheck stop) = 0;
};

inline std::vector<Node> NodesAt(std::span<const Node> places, std::span<const Node> stops) {
  std::vector<Node> nodes;
  nodes.reserve(places.size());
  for (const Node place : places) nodes.push_back(stops[place]);
  return nodes;
}

}  // namespace arctour
