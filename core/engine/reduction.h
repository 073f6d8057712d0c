// Searches a simpler matrix in the place of a map, with the same optimum but for a constant. Each
// returns false if that leaves work on the whole: there is no such matrix, or it has no tour.

#pragma once

#include "core/engine/engine.h"
#include "core/matrix/matrix.h"
#include "core/monitor/monitor.h"

namespace arctour {

// Twins or else streets are merged. It searches again, with a street apart, for as long as the best
// tour has a discount.
bool SearchMerged(const Matrix& matrix, const EngineTask& task, Monitor& monitor);

// The stems are taken off, if they are long beside the monitor's tour, or else beside any, and if
// that leaves a map.
bool SearchTrimmed(const Matrix& matrix, const EngineTask& task, Monitor& monitor);

}  // namespace arctour
