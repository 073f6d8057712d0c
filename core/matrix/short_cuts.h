// Decides whether a further visit to a place could make a tour cheaper: whether the way from any
// place to any other costs less by way of it.
//
// That is n² sums for each place. But if the leg from a to v passes w, and w is no short cut, then
// v is no short cut from a unless it is one from w. On a street map, a few neighbours lie on most
// legs into a place, and those legs need no check. The neighbours are trusted at first, and where
// one turns out to be a short cut, the places that relied on it are checked again. No place relies
// on itself in the end, since the leg to w is the shorter one.

#pragma once

#include <optional>
#include <vector>

#include "core/graph/stop_check.h"
#include "core/matrix/packed.h"

namespace arctour {

// For each of the `wanted` places, whether it is one; the others count as short cuts. Unless the
// legs are exact, it errs towards yes. Nothing if stopped, or if it would take seconds. It may add
// the columns.
std::optional<std::vector<bool>> FindShortCuts(Packed& legs, const std::vector<bool>& wanted,
                                               StopCheck stop);

}  // namespace arctour
