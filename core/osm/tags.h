// The tags of an OpenStreetMap object, and the quantities that their values spell.

#pragma once

#include <optional>
#include <string_view>
#include <utility>
#include <vector>

namespace arctour::osm {

// It owns none of the text.
struct Tags {
  // The value of the key that these two parts make up, or an empty one.
  std::string_view Get(std::string_view start, std::string_view rest = "") const {
    for (const auto& [key, value] : pairs) {
      if (key.size() == start.size() + rest.size() && key.starts_with(start) &&
          key.ends_with(rest)) {
        return value;
      }
    }
    return {};
  }

  std::vector<std::pair<std::string_view, std::string_view>> pairs;
};

// The parts of a value such as "bus; bicycle".
std::vector<std::string_view> PartsOf(std::string_view value);

// Each gives a number above 0, or nothing.
std::optional<double> ParseKmPerHour(std::string_view value);  // "50", "30 mph", "DE:urban"
std::optional<double> ParseMetres(std::string_view value);     // "2.1", "2.1 m", "6'6\""
std::optional<double> ParseTonnes(std::string_view value);     // "3.5", "3500 kg"
std::optional<double> ParseSeconds(std::string_view value);    // "20", "01:30", "PT1H30M"

}  // namespace arctour::osm
