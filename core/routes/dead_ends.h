// Stops up a dead end, however it branches, are served in one trip from the junction where it
// leaves the roads, and that trip costs the same in every route. So the search needs only the
// junctions.
//
// A route that may end anywhere can save a trip's way back, and one that may start anywhere its way
// in. The stop that saves most then stands in for the junction.

#pragma once

#include <vector>

#include "core/graph/graph.h"
#include "core/graph/groups.h"
#include "core/routes/ends.h"
#include "core/routes/places.h"

namespace arctour {

// Where a junction meets the roads, and the way from there to the stop that stands in for it.
struct Foot {
  Node node;
  Cost in = 0, out = 0;  // To that stop, and back.
};

struct Junctions {
  std::vector<Node> nodes;      // Of each junction. They are the places of a smaller route...
  Ends ends;                    // ...with these ends.
  Groups groups;                // The places that each serves; and last the gate, if there is one.
  std::vector<Foot> feet = {};  // Of each junction.
  std::vector<bool> in_dead_end = {};  // For each node of the roads. No leg passes those that are.
};

// A closed route gets a start, where the places have none. O(n + m).
Junctions FoldDeadEnds(const Graph& roads, const Graph& reversed, const Places& places);

}  // namespace arctour
