// A table with one place a row, as a problem of its own: legs run straight from place to place,
// or along a network. The table may hold rules.

#pragma once

#include "core/formats/input.h"
#include "core/formats/table/table.h"

namespace arctour::formats {

// The first row of the sample that is a header with coordinates, and has them below it; or null.
const SampleRow* FindPlaceHeader(const Sample& sample);

// With no such header, the columns are x and y, or a name, x and y; on a network, there is one
// column, of its nodes.
ProblemFile ReadPlaces(Table& table, const ReadOptions& options);

}  // namespace arctour::formats
