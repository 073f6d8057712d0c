// What the readers are given, and what they give back.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/model/options.h"
#include "core/model/problem.h"

namespace arctour {

// A file, or bytes in memory. Either may be gzipped.
struct Input {
  // "-" is standard input.
  static Input File(std::string path) { return {std::move(path), std::nullopt}; }
  // `name` is never opened: it hints at the format, and messages use it.
  static Input Bytes(std::string_view bytes, std::string name) { return {std::move(name), bytes}; }

  std::string name;
  std::optional<std::string_view> bytes;  // Not owned.
};

enum class Format {
  kAuto,  // By the file's extension, else by its first lines.
  kDimacs,
  kTsplib,
  kArcList,  // A table with one arc a row.
  kMatrix,   // A table with one row and one column a node.
  kJson,     // The API's request or problem, a matrix service's reply, records or GeoJSON.
  kPlaces,   // A table with one place a row.
  kGraphMl,
  kMatrixMarket,
};

// An input past one of these is refused with ResourceExhausted, before the memory is taken.
struct ReadLimits {
  std::uint64_t max_bytes = std::uint64_t{1} << 30;  // Also once unpacked.
  std::uint64_t max_line_bytes = 16 << 20;           // For JSON: of one string or number.
  std::uint64_t max_nodes = 20'000'000;
  std::uint64_t max_arcs = 50'000'000;
};

// Settles what a file leaves open. Messages call each member by its command-line flag.
struct ReadOptions {
  Format format = Format::kAuto;
  // Columns of an arc list, by name or by number from 1. `cost_column` also picks the times or the
  // distances of a matrix service's reply.
  std::string from_column{}, to_column{}, cost_column{}, reverse_cost_column{};
  bool unit_costs = false;          // Every arc of an arc list costs 1.
  bool undirected = false;          // Adds the reverse of every arc.
  std::optional<double> missing{};  // A cost that stands for no arc.
  char separator = 0;               // Of CSV cells; 0 detects it.
  char decimal_mark = 0;            // '.' or ','; 0 detects it.
  std::string encoding{};           // An iconv name; empty detects UTF-8, UTF-16 and Windows-1252.
  bool planar = false;              // Coordinates are not degrees, whatever they look like.
  ReadLimits limits{};
  bool directed = false;          // Each row or cell is one arc, whatever the file suggests.
  std::string sheet{};            // Of the problem's workbook, by name.
  std::string node_column{};      // Of a table of stops, a tour or coordinates, by name.
  std::string duration_column{};  // As `cost_column`: the time that each arc takes, for the rules.
  // The name of a network. The file then holds places on it, by coordinates or by its nodes.
  std::string network{};
};

// What a problem's file holds.
struct ProblemFile {
  Problem problem;
  Options options;                 // The defaults, unless the file is a JSON request.
  std::vector<std::string> notes;  // What the reader assumed, for the user to see.
  // For the rules: the seconds in a unit of the file's durations, or else of its costs, or 0 if it
  // does not tell; and a column that may hold durations, if none was taken for them.
  double seconds_per_unit = 0;
  std::string unused_time_column{};
};

// What a file of nodes holds: a tour, or stops.
struct NodeFile {
  std::vector<Node> nodes;
  std::vector<Node> path;      // Of a JSON result with stops.
  std::optional<double> cost;  // What a JSON result claims.
  Attributes attributes{};     // The other columns of a table.
  std::vector<std::string> notes{};
  std::vector<double> arrivals{};  // What a JSON result claims.
};

}  // namespace arctour
