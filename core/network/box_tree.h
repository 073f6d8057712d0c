// Finds segments by where they lie: a packed R-tree (Kamel and Faloutsos, 1993).
//
// Segments lie along a Hilbert curve. Each run of eight has a box, each run of eight boxes has one
// in turn, and so on up to the root, which comes last. A search takes O(log n) beyond what it
// finds.

#pragma once

#include <cstdint>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/network/contents.h"

namespace arctour::network {

// The draft's segments, in the order in which they should lie.
std::vector<std::uint32_t> HilbertOrder(const Draft& draft);

std::vector<Branch> BuildBoxTree(const Draft& draft);

// Visits the segments of one class whose boxes meet `box`, until a visit returns false.
void ForSegmentsWithin(const Contents& network, const Box& box, StreetClass street_class,
                       absl::FunctionRef<bool(std::uint32_t)> visit);

// Visits at least the segments within `reach` metres of `at`, near ones first. Each visit returns
// the reach for the rest of the search.
void ForSegmentsNear(const Contents& network, Position at, double reach,
                     absl::FunctionRef<double(std::uint32_t)> visit);

}  // namespace arctour::network
