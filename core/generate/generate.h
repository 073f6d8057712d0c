// Seeded instances, for tests, benchmarks and demonstrations. The same arguments give the same
// instance on every platform. Costs are whole numbers, and nodes are named from 1.

#pragma once

#include <cstdint>
#include <ostream>
#include <vector>

#include "core/model/problem.h"

namespace arctour {

// A graph that is known to have a tour.
struct PlantedProblem {
  Problem problem;
  std::vector<Node> planted_tour;  // Starts at node 0. It exists, but it is not cheap.
};

// `degree` arcs out of each node (at most nodes - 1), one of them planted and the others to random
// heads, at costs of 1 to 1000. A reverse arc almost never exists.
PlantedProblem GenerateOneWay(Node nodes, std::uint32_t degree, std::uint64_t seed);

// About `degree` random links at each node, two of them planted. A link runs both ways, each way at
// its own cost of 1 to 1000.
PlantedProblem GenerateTwoWay(Node nodes, std::uint32_t degree, std::uint64_t seed);

// A made-up town with one-way streets, avenues, dead ends and a river. Costs and coordinates are in
// metres, and every junction can reach every other. Unless `stops` is 0, that many random junctions
// (at most all) are the problem's stops.
Problem GenerateTown(Node junctions, Node stops, std::uint64_t seed);

// A delivery round in such a town: `doors` stops, in clumps of about `per_street` along one street
// each. The doors, and the points where their drives meet the street, are further nodes.
Problem GenerateDoors(Node junctions, Node doors, Node per_street, std::uint64_t seed);

// Such a town as an OpenStreetMap file of about `nodes` nodes, with bends, street names, traffic
// lights and turn restrictions. It lies in the Atlantic. `addresses` gets a table of `stops` places
// beside its streets, of which the first is a depot.
void GenerateMap(Node nodes, Node stops, std::uint64_t seed, std::ostream& map,
                 std::ostream& addresses);

// `nodes` random junctions of a town four times that size, each joined to its `nearest` nearest by
// road, out and in, at the road distance. The planted tour is the nearest-neighbour tour.
PlantedProblem GenerateKnn(Node nodes, std::uint32_t nearest, std::uint64_t seed);

}  // namespace arctour
