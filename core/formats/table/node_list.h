// Tours, stops and rules: one node a line, or a table with a column of nodes.

#pragma once

#include "core/formats/input.h"
#include "core/formats/problem/node_names.h"
#include "core/formats/table/table.h"
#include "core/formats/text/line_reader.h"

namespace arctour::formats {

// What a list of nodes is for. A table of stops or of rules adds what it says to `file`, whose
// nodes are those that it names.
struct ListUse {
  enum Kind { kTour, kStops, kRules };

  Kind kind = kTour;
  ProblemFile* file = nullptr;
};

// From text, where a line is a node's whole name unless there is a header.
NodeFile ReadNodeList(LineReader& lines, const NodeNames& names, const ReadOptions& options,
                      ListUse use);

// With no header, the table must be a single row or column.
NodeFile ReadNodeTable(Table& table, const NodeNames& names, const ReadOptions& options,
                       ListUse use);

}  // namespace arctour::formats
