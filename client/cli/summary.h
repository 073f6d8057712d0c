// An answer in words, for the terminal.

#pragma once

#include <string>

#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour::cli {

// With rules or a trip, the stops are an itinerary. Without `with_stops`, they are left out.
std::string SummaryOf(const Problem& problem, const Solution& solution, bool with_stops);

}  // namespace arctour::cli
