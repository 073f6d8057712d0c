// Where a route starts and ends, and how an open route is closed into a tour.
//
// An open route through places 0 … n − 1 becomes a tour by one more node, the *gate*, numbered n.
// Free arcs lead from the gate to wherever the route may start, and to it from wherever the route
// may end:
//
//   start → … → end   becomes   gate → start → … → end → gate

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/matrix/matrix.h"

namespace arctour {

struct Ends {
  Node place_count = 0;
  bool open = false;
  std::optional<Node> start, end;  // As places. A closed route has no use for `end`.

  Node gate() const { return open ? place_count : kNoNode; }
  Node tour_size() const { return place_count + (open ? 1 : 0); }
  Node leg_count() const { return place_count - (open ? 1 : 0); }
  bool HasFreeEnd() const { return open && !(start && end); }
  bool MayStartAt(Node place) const { return start.value_or(place) == place; }
  bool MayEndAt(Node place) const { return end.value_or(place) == place; }

  std::vector<Node> AllPlaces() const;
  std::vector<Node> TourOf(std::span<const Node> route) const;
  // From the start, and without the gate.
  std::vector<Node> RouteOf(std::span<const Node> tour) const;
  // For an open route: the graph of the places, with the gate and its arcs added.
  Graph WithGate(const Graph& places) const;
  // The matrix of the places, with the gate if there is one. O(1).
  Matrix TourMatrix(const Matrix& places) const {
    return open ? places.WithGate(start, end) : places;
  }
};

// Where a route's leg leads. The last leg of a closed route leads back to the first entry.
inline Node After(std::span<const Node> route, Node leg) {
  return route[leg + 1 == route.size() ? 0 : leg + 1];
}

}  // namespace arctour
