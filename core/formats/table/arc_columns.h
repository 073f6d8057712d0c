// Which columns of an arc list hold what, by their usual names or by the user's word.

#pragma once

#include <vector>

#include "core/formats/input.h"
#include "core/formats/table/table.h"

namespace arctour::formats {

struct ArcColumns {
  std::uint64_t first_line = 0;  // Of the table.
  std::optional<SampleRow> header;
  std::size_t width = 0;
  std::size_t from = 0, to = 0;
  bool guessed_ends = false;  // Whether only their position speaks for those two.
  Column cost;                // None with unit costs.
  Column reverse_cost;        // With one, a row is an edge, and a negative cost closes that way.
  Column duration, reverse_duration;
  std::string unused_time;  // The name of a column of times, if neither it nor another is taken.
  // pgRouting's cost and reverse_cost, when they only say which ways are open.
  Column forward_gate, backward_gate;
  std::vector<std::size_t> ends;  // x1, y1, x2 and y2, or none.
};

// Whether the row names the two ends of an arc.
bool IsArcHeader(const SampleRow& row, const ReadOptions& options);

// Whether the rows below such a header bear it out: some node is at both ends of arcs, or a column
// is named as a cost and the ends are no times of day.
bool HoldsArcs(const SampleRow& header, Rows rows, const ReadOptions& options);

// Fails, naming the flag that settles it, unless one reading is plainly meant. Notes what it had to
// assume.
ArcColumns FindArcColumns(Table& table, const ReadOptions& options);

// For a table whose columns have no known names, and seem to be a name and two coordinates.
[[noreturn]] void FailAsUnnamedPlaces(std::uint64_t line);

}  // namespace arctour::formats
