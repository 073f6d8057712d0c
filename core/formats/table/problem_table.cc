#include "core/formats/table/problem_table.h"

#include <algorithm>

#include "core/formats/table/arc_columns.h"
#include "core/formats/table/arcs.h"
#include "core/formats/table/header.h"
#include "core/formats/table/matrix.h"
#include "core/formats/table/node_column.h"
#include "core/formats/table/place_columns.h"
#include "core/formats/table/places.h"
#include "core/formats/table/rule_columns.h"

namespace arctour::formats {
namespace {

// Ends of arcs may be called x and y, and places may have a start and an end.
bool ArePlaces(Table& table, const SampleRow& header, const ReadOptions& options) {
  const Rows all = table.sample().rows, rows = all.subspan(&header - all.data() + 1);
  const PlaceColumns columns = *FindPlaceColumns(header);
  ReadOptions ends = options;
  if (header.filled() == 3 && columns.x == 0 && columns.y == 1 && !columns.degrees &&
      std::ranges::all_of(rows, [](const SampleRow& row) {
        return IsNumber(row[2]) && std::ranges::all_of(row[0], IsDigit);
      })) {
    ends.from_column = header[0];
    ends.to_column = header[1];
  }
  if (!IsArcHeader(header, ends) || !HoldsArcs(header, rows, ends)) return true;
  table.Note("this is read as arcs. If its rows are places, give --format places");
  return false;
}

ProblemFile Read(Table& table, const ReadOptions& options) {
  const bool are_places = options.format == Format::kPlaces || !options.network.empty();
  const bool may_be_arcs = !are_places && options.format != Format::kMatrix;
  if (!may_be_arcs && NamesArcColumns(options)) FailWithoutColumns();
  if (are_places) return ReadPlaces(table, options);
  if (options.format == Format::kArcList || NamesArcColumns(options))
    return ReadArcs(table, options);
  const SampleRow* const header =
      options.format == Format::kMatrix ? nullptr : FindPlaceHeader(table.sample());
  // Columns of rules are mostly empty, and so may look like a matrix with few arcs.
  const bool has_rules = header && std::ranges::any_of(header->cells, [](const std::string& name) {
                           return RuleKindOf(name).has_value();
                         });
  if (const auto layout = has_rules ? std::nullopt : FindMatrix(table.sample(), options)) {
    // Nodes may be called x and y, or Long Beach and Lat Phrao.
    const bool labels_nodes =
        header && layout->has_header && layout->first_line <= header->line &&
        (layout->has_row_labels ? !layout->by_position
                                : header->filled() > 3 || !FindPlaceColumns(*header)->degrees);
    if (!header || labels_nodes) return ReadMatrix(table, *layout, options);
  }
  return header && ArePlaces(table, *header, options) ? ReadPlaces(table, options)
                                                      : ReadArcs(table, options);
}

}  // namespace

bool IsProblemHeader(const SampleRow& row, const ReadOptions& options) {
  if (options.network.empty() ? IsArcHeader(row, options) : IsNodeHeader(row, options)) return true;
  return std::ranges::none_of(row.cells, IsNumber) && FindPlaceColumns(row);
}

bool NamesArcColumns(const ReadOptions& options) {
  return !options.from_column.empty() || !options.to_column.empty() ||
         !options.cost_column.empty() || !options.reverse_cost_column.empty() ||
         !options.duration_column.empty() || options.unit_costs;
}

void FailWithoutColumns() {
  Fail(0, "this is no arc list, so the flags for columns and --unit-costs do not apply");
}

ProblemFile ReadProblemTable(Table& table, const ReadOptions& options) {
  ProblemFile file = table.Reading([&] { return Read(table, options); });
  file.notes.insert(file.notes.begin(), table.notes().begin(), table.notes().end());
  return file;
}

}  // namespace arctour::formats
