// Writes solutions, with each node named as its problem names it. Only the map uses the problem's
// arcs, so a caller may drop them first.

#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour {

enum class OutputFormat { kTour, kCsv, kJson, kGeoJson, kSvg, kGpx };

// By the extension, in any letter case.
std::optional<OutputFormat> OutputFormatOf(std::string_view path);

inline bool NeedsCoordinates(OutputFormat format) {
  return format == OutputFormat::kGeoJson || format == OutputFormat::kSvg ||
         format == OutputFormat::kGpx;
}

// What `format` needs and this answer lacks, such as "tour" or "coordinates"; or else nothing.
std::string_view LackFor(OutputFormat format, const Problem& problem, const Solution& solution);

// In degrees.
struct MapArea {
  double west = 0, south = 0, east = 0, north = 0;
};

struct MapStreet {
  Coordinates line;
  bool major = false;
};

// Gives the streets to draw behind a trip.
using StreetSource = std::function<std::vector<MapStreet>(const MapArea&)>;

// The answer must lack nothing for the format.
std::string FormatSolution(OutputFormat format, const Problem& problem, const Solution& solution);
std::string FormatSolution(OutputFormat format, const Problem& problem, const Solution& solution,
                           const StreetSource& streets);

// One object on one line, which ends it. `extra` are members to put first, with string values.
std::string SolutionJson(const Problem& problem, const Solution& solution,
                         const std::vector<std::pair<std::string, std::string>>& extra = {});

// As the JSON has them: "no_tour_found", "time_limit". StopReason::kNone has the empty name.
std::string_view StatusName(Status status);
std::string_view StopReasonName(StopReason reason);

}  // namespace arctour
