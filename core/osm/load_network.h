// From a file to a network: a prepared file, an OpenStreetMap extract, or an arc list.

#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "absl/status/statusor.h"
#include "core/formats/input.h"
#include "core/network/network.h"

namespace arctour {

enum class TravelMode { kCar, kBicycle, kFoot };

struct PrepareOptions {
  // For OpenStreetMap.
  std::optional<TravelMode> profile{};  // By default, a car.
  bool shortest = false;                // Costs are metres, and not seconds.
  // For an arc list.
  ReadOptions read{};
  std::optional<std::string> coordinates{};  // A file that says where its nodes lie.

  // Hears of the stage under way, such as "reading", and of the share of it that is done.
  std::function<void(std::string_view stage, double share)> on_progress{};
  // Hears what was left out or assumed, in a sentence for the user.
  std::function<void(const std::string& note)> on_note{};
};

// Prepares a map: OpenStreetMap (.osm.pbf, .osm or .osm.gz), or any arc list that ReadProblemFile
// reads. Errors name the file.
absl::StatusOr<std::shared_ptr<const Network>> PrepareNetwork(const std::string& path,
                                                              const PrepareOptions& options = {});

// Opens a prepared file, or else prepares a map on the spot.
absl::StatusOr<std::shared_ptr<const Network>> LoadNetwork(const std::string& path,
                                                           const PrepareOptions& options = {});

}  // namespace arctour
