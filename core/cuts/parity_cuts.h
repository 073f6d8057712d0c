// Finds cuts that see direction. Where most streets are two-way, a program can send half its flow
// each way round the tour, and so drive every one-way loop in its cheaper direction. No cut on the
// support forbids that.
//
// Add up some of the rules "one arc out of a node", "one arc into a node" and "fewer arcs within a
// set than it has nodes", halve the sum, and round down: a {0, ½}-cut (Caprara and Fischetti,
// 1996). The flow breaks it if the sum's limit is odd, and the slack of the rules plus the flow on
// the arcs that were counted an odd number of times is less than 1. Gaussian elimination modulo 2,
// on the heaviest arcs first, leaves sums that are light.

#pragma once

#include <span>
#include <vector>

#include "core/cuts/cut.h"
#include "core/cuts/flow.h"
#include "core/graph/random.h"

namespace arctour {

// `sets` may hold any proper sets; those that the flow seldom leaves are of use. Chance varies the
// order of the elimination, which takes O(n³ / 64) at worst.
std::vector<Cut> FindParityCuts(const Flow& flow, std::span<const NodeSet> sets, std::size_t most,
                                Random& random);

}  // namespace arctour
