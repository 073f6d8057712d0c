// G. Reinelt's TSPLIB 95: problems of type ATSP, TSP, HCP and SOP, and tours; and LKH's TSPTW.
// Nothing that would change the problem is skipped: a keyword or a section is honoured, or named in
// a note or an error.

#pragma once

#include <string_view>

#include "core/formats/input.h"
#include "core/formats/problem/node_names.h"
#include "core/formats/text/line_reader.h"

namespace arctour::formats {

// Whether a file that starts with `head` is TSPLIB.
bool LooksLikeTsplib(std::string_view head);

ProblemFile ReadTsplib(LineReader& lines, const ReadOptions& options);

NodeFile ReadTsplibTour(LineReader& lines, const NodeNames& names, const ReadLimits& limits);

}  // namespace arctour::formats
