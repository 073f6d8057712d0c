#include "core/formats/table/places.h"

#include <algorithm>
#include <cmath>

#include "absl/container/flat_hash_map.h"
#include "core/formats/problem/node_positions.h"
#include "core/formats/problem/spellings.h"
#include "core/formats/table/header.h"
#include "core/formats/table/margins.h"
#include "core/formats/table/node_column.h"
#include "core/formats/table/other_columns.h"
#include "core/formats/table/place_columns.h"
#include "core/formats/table/place_names.h"
#include "core/formats/table/rule_cells.h"

namespace arctour::formats {
namespace {

// A header for a table that has none.
SampleRow AssumedHeader(const Sample& sample) {
  const std::size_t first = SkipTitle(sample);
  const std::uint64_t line = first < sample.rows.size() ? sample.rows[first].line : 1;
  if (first < sample.rows.size() && IsNumber(sample.rows[first][1])) {
    if (sample.rows[first].filled() == 2) return {line, {"x", "y"}};
    if (sample.rows[first].filled() == 3) return {line, {"name", "x", "y"}};
  }
  Fail(line, "found no coordinates: call their columns lat and lon, or x and y");
}

// Made-up points fill a box at the origin, and places on the Earth lie far from 0° 0°.
bool LiesOnTheEarth(const Coordinates& at) {
  const auto [west, east] = std::ranges::minmax(at.x);
  const auto [south, north] = std::ranges::minmax(at.y);
  const double from_origin = std::max({west, -east, south, -north});
  return LooksLikeDegrees(at) && 2 * from_origin > std::max(east - west, north - south);
}

// On a network, nodes will do in place of coordinates.
const SampleRow* FindHeaderOfPlaces(const Sample& sample, const ReadOptions& options) {
  const SampleRow* const header = FindPlaceHeader(sample);
  if (header || options.network.empty()) return header;
  const auto found = std::ranges::find_if(
      sample.rows, [&](const SampleRow& row) { return IsNodeHeader(row, options); });
  return found == sample.rows.end() ? nullptr : &*found;
}

SampleRow AssumedNodeHeader(const Sample& sample) {
  const auto wide = std::ranges::find_if(sample.rows, [](const auto& r) { return r.filled() > 1; });
  if (wide == sample.rows.end()) return {sample.rows.empty() ? 1 : sample.rows[0].line, {"node"}};
  Fail(wide->line, "found no places: call their columns lat and lon, or node");
}

// The column that names nodes of the network. It counts where a row has no coordinates.
Column FindNetworkNodes(const SampleRow& header, const ReadOptions& options) {
  if (options.network.empty()) return std::nullopt;
  if (!options.node_column.empty()) {
    if (const Column column = LookUpColumn(&header, 0, options.node_column)) return column;
    Fail(header.line, "--node-column: there is no column ", Quote(options.node_column), ". ",
         ListColumns(header));
  }
  const Column column =
      FindColumn(header, {"node", "nodes", "nodeid", "osmid", "vertex", "junction"});
  if (column || FindPlaceColumns(header)) return column;
  if (header.filled() == 1) return 0;
  Fail(header.line,
       "found no places: call their columns lat and lon, or give the one that names the "
       "network's nodes with --node-column. ",
       ListColumns(header));
}

class PlaceTableReader {
 public:
  PlaceTableReader(Table& table, const ReadOptions& options)
      : table_(table),
        options_(options),
        on_network_(!options.network.empty()),
        found_(FindHeaderOfPlaces(table.sample(), options)),
        header_(found_        ? *found_
                : on_network_ ? AssumedNodeHeader(table.sample())
                              : AssumedHeader(table.sample())),
        node_column_(FindNetworkNodes(header_, options)),
        name_column_(FindNameColumn(header_)),
        kerb_column_(on_network_ ? FindColumn(header_, {"kerb"}) : std::nullopt),
        axes_(on_network_ && !options.node_column.empty() ? std::nullopt
                                                          : FindPlaceColumns(header_)),
        others_(header_, {axes_ ? axes_->x : Column(), axes_ ? axes_->y : Column()},
                options.limits),
        rules_(table, header_, options.limits) {
    if (axes_) cells_.emplace(table, *axes_, options);
  }

  ProblemFile Read() && {
    table_.Seek(header_.line);
    if (found_) table_.Next();
    while (table_.Next()) ReadRow();
    Problem& problem = file_.problem;
    if (problem.places.empty()) Fail(header_.line, "there are no places below this header");
    problem.node_count = problem.places.size();
    problem.network_name = options_.network;
    if (cells_) SetCoordinates(std::move(*cells_).Finish());
    if (FindColumn(header_, {"z"})) table_.Note("the route takes no account of \"z\"");
    NoteUnusedRules(table_, header_, {rules_.columns().begin(), rules_.columns().end()}, false);

    problem.attributes = std::move(others_).Finish();
    std::vector<std::string> names = TakeNames(problem.attributes, table_);
    if (problem.attributes.columns.empty()) problem.attributes = {};
    for (Node i = 0; i < problem.node_count; ++i) {
      Place& place = problem.places[i];
      place.name = names.empty() ? place.node.value_or("") : std::move(names[i]);
    }
    std::move(rules_).Finish(file_);
    return std::move(file_);
  }

 private:
  std::string_view CellOf(Column column) const { return column ? table_[*column] : ""; }

  void ReadRow() {
    const bool has_coordinates = cells_ && !cells_->AreVoid();
    const std::string_view node = has_coordinates ? "" : CellOf(node_column_);
    // A place may be called Total, but then its row has coordinates of its own.
    if ((has_coordinates ? cells_->AreSums() : node.empty()) && SkipAsTotals(table_)) return;
    if (StartsWithTotalLabel(table_, table_.size()))
      table_.Note(
          Concat(table_.Where(table_.line()), " is read as a place, and not as a row of totals"));
    table_.CheckWidth(header_.cells.size());
    std::vector<Place>& places = file_.problem.places;
    const Node place = PlaceOfRow(has_coordinates ? Concat(table_[axes_->x], " ", table_[axes_->y])
                                                  : Concat(node));
    if (place == places.size()) {
      if (!has_coordinates && node.empty())
        Fail(table_.line(), "the place has no ", cells_ ? "coordinates" : "node");
      CheckLimit(table_.line(), places.size() + 1, options_.limits.max_nodes, "nodes or more");
      if (has_coordinates) cells_->Add();
      places.push_back({.node = node.empty() ? std::nullopt : std::optional(std::string(node))});
    }
    if (!IsVoid(CellOf(kerb_column_))) places[place].kerb = KerbOfRow();
    others_.Add(place, table_);
    rules_.Add(place);
  }

  // A row is a new place, unless it has an earlier one's name and lies nowhere else, and either
  // names more `after` or is a mere node.
  Node PlaceOfRow(std::string location) {
    const Node next = file_.problem.places.size();
    if (!rules_.columns()[kAfter] && cells_) return next;
    const std::string name = LooseSpelling(CellOf(name_column_ ? name_column_ : node_column_));
    if (name.empty()) return next;
    const auto& [place, known] = named_.try_emplace(name, next, location).first->second;
    return location.empty() || location == known ? place : next;
  }

  Kerb KerbOfRow() const {
    const std::string side = Fold(CellOf(kerb_column_));
    if (side != "left" && side != "right")
      Fail(table_.line(), "kerb ", Quote(CellOf(kerb_column_)), " is neither left nor right");
    return side == "left" ? Kerb::kLeft : Kerb::kRight;
  }

  // Whether coordinates are degrees, and what that makes of a leg.
  bool JudgeDegrees(const Coordinates& at) {
    if (on_network_) {
      if (at.geographic) return true;
      if (options_.planar || !FitsWithin(at, 180, 90)) {
        Fail(header_.line,
             "places on a network need a latitude and a longitude in degrees, or else a node: "
             "give its column with --node-column");
      }
      table_.Note("x is read as the longitude, and y as the latitude");
      return true;
    }
    if (at.geographic) {
      table_.Note(
          "these are places with no roads, so a leg costs its great-circle distance in metres");
      return true;
    }
    if (!options_.planar && found_ && LiesOnTheEarth(at)) {
      table_.Note(
          "these are places with no roads, and x and y look like longitude and latitude, so a leg "
          "costs its great-circle distance in metres. If they are not degrees, give --planar");
      return true;
    }
    table_.Note(Concat(
        "these are places with no roads, so a leg costs the straight line between their x and y",
        !options_.planar && FitsWithin(at, 180, 90)
            ? ". If those are degrees, call their columns lon and lat"
            : ""));
    return false;
  }

  // `at` has a point for each place that has no node.
  void SetCoordinates(const Coordinates& at) {
    if (at.x.empty()) return;
    const bool degrees = JudgeDegrees(at);
    if (on_network_) file_.seconds_per_unit = 1;
    bool at_null_island = false;
    std::size_t i = 0;
    for (Place& place : file_.problem.places) {
      if (place.node) continue;
      (degrees ? place.longitude : place.x) = at.x[i];
      (degrees ? place.latitude : place.y) = at.y[i++];
      at_null_island = at_null_island || (place.latitude == 0 && place.longitude == 0);
    }
    if (at_null_island)
      table_.Note("a place lies at 0° 0°, which is often an address that was not found");
  }

  Table& table_;
  const ReadOptions& options_;
  const bool on_network_;
  const SampleRow* const found_;  // Null if the table has no header.
  const SampleRow header_;
  const Column node_column_, name_column_, kerb_column_;
  const std::optional<PlaceColumns> axes_;
  std::optional<CoordinateCells> cells_;
  OtherColumns others_;
  RuleCells rules_;
  // The first place of each name, and where it lies as its row has it.
  absl::flat_hash_map<std::string, std::pair<Node, std::string>> named_;
  ProblemFile file_;
};

}  // namespace

const SampleRow* FindPlaceHeader(const Sample& sample) {
  for (std::size_t i = 0; i < sample.rows.size(); ++i) {
    if (i > 0 && std::ranges::any_of(sample.rows[i].cells, IsNumber)) continue;
    const std::optional<PlaceColumns> columns = FindPlaceColumns(sample.rows[i]);
    if (!columns) continue;
    const auto has_place = [&](const SampleRow& row) {
      return columns->x == columns->y ? Lower(row[columns->x]).find("point") != std::string::npos
                                      : IsNumber(row[columns->x]) && IsNumber(row[columns->y]);
    };
    // Below latitude and longitude, anything else is a fault for the reader to name.
    const bool is_plain = columns->degrees && i == SkipTitle(sample);
    if (is_plain || std::ranges::any_of(Rows(sample.rows).subspan(i + 1), has_place))
      return &sample.rows[i];
  }
  return nullptr;
}

ProblemFile ReadPlaces(Table& table, const ReadOptions& options) {
  return PlaceTableReader(table, options).Read();
}

}  // namespace arctour::formats
