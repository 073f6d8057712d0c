// The JSON files that are read.

#pragma once

#include "core/formats/input.h"
#include "core/formats/problem/node_names.h"
#include "core/formats/table/node_list.h"
#include "core/formats/text/line_reader.h"

namespace arctour::formats {

// The API's SolveRequest or Problem, a matrix, records or GeoJSON.
ProblemFile ReadJsonProblem(LineReader& lines, const ReadOptions& options);

// What --json prints, an array of nodes, the API's SolveResponse, records or GeoJSON.
NodeFile ReadJsonNodes(LineReader& lines, const NodeNames& names, const ReadOptions& options,
                       ListUse use);

// Records or GeoJSON.
Coordinates ReadJsonCoordinates(LineReader& lines, const NodeNames& names,
                                const ReadOptions& options);

}  // namespace arctour::formats
