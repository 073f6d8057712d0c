// The part of a road network that the legs between some stops can take. A round in one district
// needs little of a whole region's roads.
//
// Any leg could go by way of one stop, the hub. So each node of a shortest leg is either no farther
// from the leg's start than the hub is, or no farther from its end.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

struct District {
  Graph roads;              // With its nodes numbered anew.
  std::vector<Node> stops;  // In those numbers.
};

// Nothing if stopped, if a stop cannot reach another, or if it would hold much of the network. It
// takes four searches of about its own size. The stops must be distinct.
std::optional<District> FindDistrict(const Graph& roads, const Graph& reversed,
                                     std::span<const Node> stops, StopCheck stop);

}  // namespace arctour
