#include "core/formats/json/records.h"

#include <utility>

#include "core/formats/table/rule_columns.h"

namespace arctour::formats {
namespace {

std::string CellOf(const JsonValue& value) {
  if (value.kind == JsonValue::Kind::kNull) return "";
  if (value.kind == JsonValue::Kind::kBool) return value.ToBool() ? "true" : "false";
  return value.ToText();
}

}  // namespace

void JsonRecords::TakeFields(JsonRule& object) {
  JsonRule field =
      Value("", [this](const JsonValue& value) { table_.Set(column_, CellOf(value)); });
  field.skips_nested = true;
  // Arrays are skipped too, but for a rule's: that may be a list of stops, or a fault to be named.
  field.item = {Value("", [this](const JsonValue& value) { list_ += CellOf(value) + ';'; })};
  field.on_begin = [this] { return RuleKindOf(key_).has_value(); };
  field.on_array_end = [this] {
    if (!list_.empty()) list_.pop_back();
    table_.Set(column_, std::exchange(list_, ""));
  };
  object.other_members = {field};
  object.on_unknown = [this](std::string_view key) {
    column_ = table_.ColumnNamed(key);
    key_ = key;
  };
}

void JsonRecords::AllowRecords(JsonRule& item) {
  TakeFields(item);
  item.on_end = [this] { table_.EndRecord(); };
}

std::vector<JsonRule> JsonRecords::GeoJsonRules() {
  // A MultiPoint of one point, as QGIS often writes, has one more level. A line has more numbers.
  JsonRule number = Value("", [this](const JsonValue& value) {
    if (position_.size() < 4) position_.push_back(value.ToNumber());
  });
  number.skips_nested = true;
  number.item = {JsonRule(number)};
  const JsonRule geometry = Loose(Object(
      "geometry", {Value("type", [this](const JsonValue& value) { shape_ = value.ToText(); }),
                   Array("coordinates", number)}));
  JsonRule properties = Object("properties", {});
  TakeFields(properties);
  const JsonRule id = Value("id", [this](const JsonValue& value) {
    table_.Set(table_.ColumnNamed("feature_id"), CellOf(value));
  });
  JsonRule feature = Loose(Object("", {geometry, properties, id}));
  feature.on_end = [this] { EndFeature(); };
  JsonRule features = Array("features", feature);
  features.on_begin = [this] {
    // These come first, and have names that no property has, so that they are the ones that count.
    table_.ColumnNamed("Longitude ");
    table_.ColumnNamed("Latitude ");
    return is_geojson_ = true;
  };
  const JsonRule system = Value("name", [this](const JsonValue& value) {
    const std::string name = Lower(value.ToText());
    projected_ = !name.ends_with("crs84") && !name.ends_with(":4326") && !name.ends_with(":4269") &&
                 !name.ends_with(":4258");
  });
  return {features, Loose(Object("crs", {Loose(Object("properties", {system}))}))};
}

void JsonRecords::EndFeature() {
  const bool is_point = (shape_ == "Point" || shape_ == "MultiPoint") &&
                        (position_.size() == 2 || position_.size() == 3);
  has_points_ = has_points_ || is_point;
  // What is no point stays in the table, for its reader to name.
  const std::string other = shape_.empty() ? "null" : shape_;
  table_.Set(0, is_point ? Concat(position_[0]) : other);
  table_.Set(1, is_point ? Concat(position_[1]) : other);
  table_.EndRecord();
  shape_.clear();
  position_.clear();
}

Table& JsonRecords::Finish() {
  table_.Finish('.');
  return table_;
}

}  // namespace arctour::formats
