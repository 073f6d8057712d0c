#include "server/http/line.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numbers>

#include "absl/strings/str_format.h"

namespace arctour::http {
namespace {

// A polyline has each step as a number in groups of five bits, lowest first, with its sign last.
constexpr int kGroupBits = 5, kMoreGroups = 1 << kGroupBits, kFirstCharacter = 63;
constexpr double kMapPixels = 1000;

void AppendStep(std::int64_t step, std::string& text) {
  std::uint64_t bits = step < 0 ? -2 * step - 1 : 2 * step;
  for (; bits >= kMoreGroups; bits >>= kGroupBits) {
    text += static_cast<char>(kFirstCharacter + kMoreGroups + bits % kMoreGroups);
  }
  text += static_cast<char>(kFirstCharacter + bits);
}

std::optional<std::int64_t> TakeStep(std::string_view& text) {
  std::int64_t bits = 0;
  for (int shift = 0; shift <= 6 * kGroupBits && !text.empty(); shift += kGroupBits) {
    const std::int64_t group = text.front() - kFirstCharacter;
    text.remove_prefix(1);
    if (group < 0 || group >> kGroupBits > 1) break;
    bits |= group % kMoreGroups << shift;
    if (group < kMoreGroups) return bits % 2 == 1 ? -(bits + 1) / 2 : bits / 2;
  }
  return std::nullopt;
}

using PlanePoint = std::complex<double>;

double SquaredDistance(PlanePoint point, PlanePoint from, PlanePoint to) {
  const double along = from == to ? 0 : std::real((point - from) / (to - from));
  return std::norm(point - from - std::clamp(along, 0.0, 1.0) * (to - from));
}

}  // namespace

std::string ToGeoJson(const Coordinates& line) {
  std::string json = R"({"type":"LineString","coordinates":[)";
  for (std::size_t i = 0; i < line.x.size(); ++i) {
    absl::StrAppendFormat(&json, "%s[%.6f,%.6f]", i == 0 ? "" : ",", line.x[i], line.y[i]);
  }
  return json += "]}";
}

std::string ToPolyline(const Coordinates& line, int decimals) {
  const double scale = std::pow(10, decimals);
  std::string text;
  for (std::size_t i = 0; i < line.x.size(); ++i) {
    for (const std::vector<double>* degrees : {&line.y, &line.x}) {
      const std::int64_t before = i == 0 ? 0 : std::llround((*degrees)[i - 1] * scale);
      AppendStep(std::llround((*degrees)[i] * scale) - before, text);
    }
  }
  return text;
}

std::optional<Coordinates> FromPolyline(std::string_view text, int decimals) {
  const double scale = std::pow(10, decimals);
  Coordinates line;
  for (std::int64_t north = 0, east = 0; !text.empty();) {
    const std::optional<std::int64_t> up = TakeStep(text), right = TakeStep(text);
    if (!up || !right) return std::nullopt;
    line.y.push_back(static_cast<double>(north += *up) / scale);
    line.x.push_back(static_cast<double>(east += *right) / scale);
  }
  return line;
}

Coordinates Simplified(const Coordinates& line) {
  if (line.x.size() <= 2) return line;
  const double east_scale = std::cos(line.y[0] * std::numbers::pi / 180);
  const auto point = [&](std::size_t i) { return PlanePoint(line.x[i] * east_scale, line.y[i]); };
  const auto [west, east] = std::ranges::minmax(line.x);
  const auto [south, north] = std::ranges::minmax(line.y);
  const double pixel = std::max((east - west) * east_scale, north - south) / kMapPixels;

  Coordinates kept{{line.x[0]}, {line.y[0]}, line.geographic};
  std::vector<std::size_t> ends = {line.x.size() - 1};  // Of the stretches to come, the next last.
  for (std::size_t from = 0; !ends.empty();) {
    const std::size_t to = ends.back();
    std::pair<double, std::size_t> furthest = {pixel * pixel, to};
    for (std::size_t i = from + 1; i < to; ++i) {
      furthest = std::max(furthest, {SquaredDistance(point(i), point(from), point(to)), i});
    }
    if (furthest.second != to) {
      ends.push_back(furthest.second);
      continue;
    }
    kept.x.push_back(line.x[to]);
    kept.y.push_back(line.y[to]);
    from = to;
    ends.pop_back();
  }
  return kept;
}

}  // namespace arctour::http
