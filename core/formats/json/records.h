// JSON objects as the rows of a table: an array of them, or the features of GeoJSON. A feature's
// properties are its columns, and a point adds its coordinates.

#pragma once

#include <string>
#include <vector>

#include "core/formats/json/syntax.h"
#include "core/formats/table/stored_table.h"

namespace arctour::formats {

// Its rules point into it, so it must outlive them.
class JsonRecords {
 public:
  explicit JsonRecords(const ReadLimits& limits) : table_("record", limits) {}

  // Lets `item`, the rule for the items of the root array, take objects too.
  void AllowRecords(JsonRule& item);
  // Members of the root object.
  std::vector<JsonRule> GeoJsonRules();

  bool found() const { return is_geojson_ || table_.record_count() > 0; }
  // Whether the coordinates are of some other system than longitude and latitude.
  bool projected() const { return projected_; }
  // Whether there are features, and no point among them.
  bool lacks_points() const { return is_geojson_ && !has_points_; }

  Table& Finish();

 private:
  void TakeFields(JsonRule& object);
  void EndFeature();

  StoredTable table_;
  // Of the field under way.
  std::size_t column_ = 0;
  std::string key_, list_;
  bool is_geojson_ = false, has_points_ = false, projected_ = false;
  // Of the feature under way.
  std::string shape_;
  std::vector<double> position_;
};

}  // namespace arctour::formats
