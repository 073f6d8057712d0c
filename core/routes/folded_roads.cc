#include "core/routes/folded_roads.h"

#include <utility>

#include "core/roads/district.h"
#include "core/routes/streets.h"

namespace arctour {
namespace {

FoldedRoads FoldDeadEndsAndStreets(const Graph& roads, const Graph& reversed, const Places& places,
                                   std::span<const Node> apart) {
  Junctions junctions = FoldDeadEnds(roads, reversed, places);
  std::optional<FoldedStreets> streets = FoldStreets(roads, reversed, junctions, apart);
  if (!streets) return {std::nullopt, std::move(junctions)};
  return {std::move(streets->roads), std::move(streets->junctions), true};
}

}  // namespace

std::optional<FoldedRoads> FoldRoads(const Graph& roads, const Graph& reversed,
                                     const Places& places, std::span<const Node> apart,
                                     StopCheck stop) {
  if (std::optional<District> district = FindDistrict(roads, reversed, places.nodes, stop)) {
    const Places within(district->stops, district->roads.node_count(), places.ends);
    FoldedRoads folded =
        FoldDeadEndsAndStreets(district->roads, district->roads.Reversed(), within, apart);
    if (!folded.roads) folded.roads = std::move(district->roads);
    return folded;
  }
  FoldedRoads folded = FoldDeadEndsAndStreets(roads, reversed, places, apart);
  if (folded.junctions.nodes.size() == places.nodes.size()) return std::nullopt;
  return folded;
}

}  // namespace arctour
