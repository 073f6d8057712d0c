// Writes solutions, with each node named as its problem names it. Only the map uses the problem's
// arcs, so a caller may drop them first.

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour {

enum class OutputFormat { kTour, kCsv, kJson, kGeoJson, kSvg };

// By the extension, in any letter case.
std::optional<OutputFormat> OutputFormatOf(std::string_view path);

inline bool NeedsCoordinates(OutputFormat format) {
  return format == OutputFormat::kGeoJson || format == OutputFormat::kSvg;
}

// Every format but JSON needs a tour.
std::string FormatSolution(OutputFormat format, const Problem& problem, const Solution& solution);

// One object on one line, which ends it. `extra` are members to put first, with string values.
std::string SolutionJson(const Problem& problem, const Solution& solution,
                         const std::vector<std::pair<std::string, std::string>>& extra = {});

// As the JSON has them: "no_tour_found", "time_limit". StopReason::kNone has the empty name.
std::string_view StatusName(Status status);
std::string_view StopReasonName(StopReason reason);

}  // namespace arctour
