// Seeded problems for the load driver, and the check of their answers.

#pragma once

#include <cstdint>

#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour {

// A ring, so that there is a tour, and random two-way links, so that the best one is hard to prove.
// Each node has 2 * `links` + 1 arcs out, on average.
Problem SampleProblem(std::uint32_t nodes, std::uint32_t links, std::uint32_t seed);

// Whether the tour visits each node once, on real arcs, at the cost that it claims.
bool IsSound(const Problem& problem, const Solution& solution);

}  // namespace arctour
