// Points, boxes and distances on the Earth.

#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>
#include <span>

namespace arctour::network {

inline constexpr double kStepsPerDegree = 1e7;  // As in OpenStreetMap; a step is about 1 cm.
inline constexpr double kEarthRadius = 6371008.8;
inline constexpr double kRadiansPerStep = std::numbers::pi / 180 / kStepsPerDegree;
inline constexpr double kMetresPerStep = kEarthRadius * kRadiansPerStep;

// A longitude and a latitude, in steps.
struct Position {
  std::int32_t x = 0, y = 0;

  static Position OfDegrees(double longitude, double latitude) {
    return {static_cast<std::int32_t>(std::lround(longitude * kStepsPerDegree)),
            static_cast<std::int32_t>(std::lround(latitude * kStepsPerDegree))};
  }
  double longitude() const { return x / kStepsPerDegree; }
  double latitude() const { return y / kStepsPerDegree; }
  bool operator==(const Position&) const = default;
};

// Empty at first.
struct Box {
  static constexpr std::int32_t kFar = std::numeric_limits<std::int32_t>::max();

  Position low = {kFar, kFar}, high = {-kFar, -kFar};

  void Add(Position at) {
    low = {std::min(low.x, at.x), std::min(low.y, at.y)};
    high = {std::max(high.x, at.x), std::max(high.y, at.y)};
  }
  bool Meets(const Box& other) const {
    return low.x <= other.high.x && other.low.x <= high.x && low.y <= other.high.y &&
           other.low.y <= high.y;
  }
};

inline Box BoxOf(std::span<const Position> line) {
  Box box;
  for (const Position at : line) box.Add(at);
  return box;
}

// Along the great circle.
inline double Metres(Position a, Position b) {
  const double east = std::sin((double{1} * b.x - a.x) * kRadiansPerStep / 2);
  const double north = std::sin((double{1} * b.y - a.y) * kRadiansPerStep / 2);
  const double narrowing = std::cos(a.y * kRadiansPerStep) * std::cos(b.y * kRadiansPerStep);
  return 2 * kEarthRadius *
         std::asin(std::min(1.0, std::sqrt(north * north + narrowing * east * east)));
}

inline double Metres(std::span<const Position> line) {
  double sum = 0;
  for (std::size_t i = 1; i < line.size(); ++i) sum += Metres(line[i - 1], line[i]);
  return sum;
}

// The point that lies this share of the way from `a` to `b`.
inline Position Between(Position a, Position b, double share) {
  return {static_cast<std::int32_t>(std::lround(std::lerp(a.x, b.x, share))),
          static_cast<std::int32_t>(std::lround(std::lerp(a.y, b.y, share)))};
}

// Metres east and north.
struct Offset {
  double east = 0, north = 0;

  Offset operator-() const { return {-east, -north}; }
  Offset operator-(Offset other) const { return {east - other.east, north - other.north}; }
  double Dot(Offset other) const { return east * other.east + north * other.north; }
  // Positive if `other` points to the left of this.
  double Cross(Offset other) const { return east * other.north - north * other.east; }
  Offset Unit() const {
    const double length = std::sqrt(Dot(*this));
    return length > 0 ? Offset{east / length, north / length} : Offset{};
  }
};

// A flat map of a point's surroundings.
class Plane {
 public:
  explicit Plane(Position origin)
      : origin_(origin), east_step_(kMetresPerStep * std::cos(origin.y * kRadiansPerStep)) {}

  Offset operator()(Position at) const {
    return {(double{1} * at.x - origin_.x) * east_step_,
            (double{1} * at.y - origin_.y) * kMetresPerStep};
  }

 private:
  Position origin_;
  double east_step_;
};

// The direction in which a line leaves its first point, or with `from_end` its last. It looks some
// metres ahead, past any kink at the junction itself.
inline Offset DirectionOf(std::span<const Position> line, bool from_end) {
  constexpr double kLookAhead = 8;
  const Plane plane(from_end ? line.back() : line.front());
  Offset ahead;
  for (std::size_t i = 1; i < line.size() && ahead.Dot(ahead) < kLookAhead * kLookAhead; ++i) {
    ahead = plane(line[from_end ? line.size() - 1 - i : i]);
  }
  return ahead.Unit();
}

}  // namespace arctour::network
