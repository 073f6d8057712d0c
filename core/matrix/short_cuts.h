// Decides whether a further visit to a place with several nodes could make a tour cheaper: whether
// the way from any place to any other costs less by way of it.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/stop_check.h"
#include "core/matrix/matrix.h"

namespace arctour {

struct Site {
  Node node;                 // It stands for the place.
  std::optional<Cost> stay;  // If the place has several nodes, the cost from one to the next.
};

// An answer for each site, in O(n²) for each that has several nodes. With costs beyond 27 bits, it
// errs towards yes. Nothing if stopped, or if it would take seconds.
std::optional<std::vector<bool>> FindShortCuts(const Matrix& matrix, std::span<const Site> sites,
                                               StopCheck stop);

}  // namespace arctour
