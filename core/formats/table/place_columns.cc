#include "core/formats/table/place_columns.h"

#include <cmath>

#include "core/formats/table/header.h"
#include "core/formats/table/margins.h"

namespace arctour::formats {
namespace {

// The column of that name, or else the only one that has it as a word, as "Latitude (deg)" does.
Column FindAxis(const SampleRow& header, Names names) {
  if (const Column exact = FindColumn(header, names)) return exact;
  Column found;
  for (std::size_t column = 0; column < std::min(header.cells.size(), kWidestHeader); ++column) {
    if (!HasWord(header[column], names)) continue;
    if (found) return std::nullopt;
    found = column;
  }
  return found;
}

std::array<std::string_view, 2> SplitPoint(std::string_view cell, std::uint64_t line) {
  const std::size_t open = cell.find('('), name = cell.find(';') + 1;  // Past any "SRID=4326;".
  if (open == std::string_view::npos || !cell.ends_with(')') ||
      !Lower(cell.substr(name)).starts_with("point"))
    Fail(line, Quote(cell), " is not a point, such as POINT (8.7 49.4)");
  std::string_view rest = cell.substr(open + 1, cell.size() - open - 2);
  return {TakeWord(rest), TakeWord(rest)};
}

}  // namespace

std::optional<PlaceColumns> FindPlaceColumns(const SampleRow& header) {
  const Column longitude =
      FindAxis(header, {"longitude", "lon", "lng", "long", "longitud", "längengrad"});
  const Column latitude = FindAxis(header, {"latitude", "lat", "latitud", "breitengrad"});
  if (longitude && latitude && longitude != latitude)
    return PlaceColumns{*longitude, *latitude, true};
  const Column x = FindColumn(
      header, {"x", "xcoord", "xcoordinate", "coordx", "xm", "pointx", "posx", "easting"});
  const Column y = FindColumn(
      header, {"y", "ycoord", "ycoordinate", "coordy", "ym", "pointy", "posy", "northing"});
  if (x && y) return PlaceColumns{*x, *y};
  const Column point = FindColumn(header, {"geometry", "wkt", "geom"});
  if (point && header.filled() > 1) return PlaceColumns{*point, *point};
  return std::nullopt;
}

CoordinateCells::CoordinateCells(const Table& table, PlaceColumns columns,
                                 const ReadOptions& options)
    : table_(table),
      columns_(columns),
      options_(options),
      judge_(columns.x == columns.y ? '.' : table.sample().decimal_mark, table.sample().separator) {
}

bool CoordinateCells::AreSums() const {
  const std::optional<CsvNumber> x = ParseCsvNumber(table_[columns_.x]);
  return x && values_.size() >= 4 && IsSum(x->value, sum_of_x_);
}

void CoordinateCells::Add() {
  const std::uint64_t line = table_.line();
  CheckLimit(line, values_.size() / 2 + 1, options_.limits.max_nodes, "nodes or more");
  const std::array cells = columns_.x == columns_.y
                               ? SplitPoint(table_[columns_.x], line)
                               : std::array{table_[columns_.x], table_[columns_.y]};
  for (const bool is_y : {false, true}) {
    // Degrees never run to thousands, so any mark in them is the decimal one.
    const auto number =
        columns_.degrees ? ParseCsvNumber(cells[is_y]) : judge_.Read(cells[is_y], line);
    if (!number && cells[0] == cells[1] && !cells[0].empty())
      Fail(line, Quote(cells[0]), " is not a point");
    if (!number || !(std::abs(number->value) < 1e90))
      Fail(line, "coordinate ", Quote(cells[is_y]), " is not a number");
    if (columns_.degrees && !options_.planar && std::abs(number->value) > (is_y ? 90 : 180)) {
      Fail(line, number->value, " is no ", is_y ? "latitude" : "longitude",
           options_.network.empty() ? ". If these are not degrees, give --planar"
           : is_y                   ? ". Are latitude and longitude swapped?"
                                    : "");
    }
    if (!columns_.degrees) judge_.Stored(*number, values_.size());
    values_.push_back(number->value);
    if (!is_y) sum_of_x_ += number->value;
  }
}

Coordinates CoordinateCells::Finish() && {
  judge_.Settle(values_);
  Coordinates at;
  at.geographic = columns_.degrees && !options_.planar;
  for (std::size_t i = 0; i < values_.size(); ++i) (i % 2 == 0 ? at.x : at.y).push_back(values_[i]);
  return at;
}

}  // namespace arctour::formats
