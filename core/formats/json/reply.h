// A matrix in JSON: a bare array of rows, or the reply of a routing service. A null is a missing
// arc, and nodes count from 0.
//
//   OSRM, openrouteservice   {"durations": [[…]], "distances": [[…]], "sources": […]}
//   GraphHopper              {"times": [[…]], "distances": [[…]], "weights": [[…]]}
//   Valhalla                 {"sources_to_targets": [[{"time": …, "distance": …}]]}, or with
//                            OSRM's two arrays inside
//   Google Distance Matrix   {"rows": [{"elements": [{"duration": {"value": …}, …}]}]}
//   Google Routes            [{"originIndex": …, "destinationIndex": …, "duration": "…s", …}]

#pragma once

#include <optional>
#include <string>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "core/formats/json/syntax.h"
#include "core/formats/problem/matrix_sink.h"
#include "core/formats/table/table.h"

namespace arctour::formats {

// Its rules point into it, so it must outlive them.
class JsonMatrix {
 public:
  explicit JsonMatrix(const ReadOptions& options)
      : options_(options), cells_(std::in_place, options, file_) {}

  // Members of the root object.
  std::vector<JsonRule> ReplyRules();
  // For an item of the root array.
  JsonRule RowRule();
  // Takes the table of the root array's records, if they are Google's. Otherwise it is untouched.
  void TakeRoutes(Table& records);

  // Whether the rules have met a matrix, or a service's word that it has none.
  bool found() const {
    return row_count_ > 0 || !offered_.empty() || !code_.empty() || !message_.empty();
  }

  ProblemFile Finish();

 private:
  // The nodes that the rows or the columns stand for.
  struct Side {
    std::vector<double> locations;  // Each one's longitude and latitude.
    std::vector<std::string> addresses;
  };

  JsonRule MatrixRule(const std::string& name);
  JsonRule ElementsRule(const std::string& name);
  JsonRule LocationsRule(const char* name, Side& side);
  JsonRule AddressesRule(const char* name, Side& side);
  // Hears that the reply has this measure, and says whether it is the one to read.
  bool Offer(const std::string& measure);
  // Whether the measure is the one to take the arcs' durations from.
  bool Times(const std::string& measure) const;
  void AddCell(const JsonValue& value);
  void AddTime(std::uint64_t row, std::uint64_t column, const JsonValue& value);
  void SetDurations();
  void EndRow();
  void CheckMeasure();
  void NameNodes();

  const ReadOptions& options_;
  ProblemFile file_;
  std::optional<MatrixSink> cells_;
  std::string code_, message_;
  std::vector<std::string> offered_;
  std::string chosen_;
  std::uint64_t row_count_ = 0, column_count_ = 0, column_ = 0;
  absl::flat_hash_map<std::pair<Node, Node>, double> times_;
  bool is_cost_ = true, is_time_ = false;  // Of the matrix under way.
  std::uint64_t time_row_ = 0;
  Side sources_, destinations_;
  double longitude_ = 0, latitude_ = 0;  // Of the location under way.
  int axes_seen_ = 0;
};

}  // namespace arctour::formats
