#include "core/formats/output/map_view.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/formats/text/text.h"

namespace arctour::formats {
namespace {

constexpr double kLongSide = 1000, kShortestSide = 420, kMargin = 36;  // In pixels.
constexpr double kMetresPerDegree = 111'195;                           // Of latitude.

}  // namespace

std::string Pixel::Text() const { return Concat(x, " ", y); }

double Tenths(double value) { return std::round(10 * value) / 10 + 0.0; }

MapView::MapView(const Coordinates& points) {
  const auto [west, east] = std::ranges::minmax(points.x);
  const auto [south, north] = std::ranges::minmax(points.y);
  centre_x_ = west / 2 + east / 2;
  centre_y_ = south / 2 + north / 2;
  const double squeeze =
      points.geographic ? std::abs(std::cos(centre_y_ * std::numbers::pi / 180)) : 1;
  const double half_x = (east - centre_x_) * squeeze, half_y = north - centre_y_;
  scale_y_ = (kLongSide / 2 - kMargin) / std::max({half_x, half_y, 1e-9});
  scale_x_ = scale_y_ * squeeze;
  width_ = std::round(std::max(kShortestSide, 2 * (half_x * scale_y_ + kMargin)));
  height_ = std::round(std::max(kShortestSide, 2 * (half_y * scale_y_ + kMargin)));
}

Pixel MapView::At(const Coordinates& points, std::size_t i) const {
  const auto fit = [](double value) { return Tenths(std::clamp(value, -1e6, 1e6)); };
  return {fit(width_ / 2 + (points.x[i] - centre_x_) * scale_x_),
          fit(height_ / 2 - (points.y[i] - centre_y_) * scale_y_)};
}

MapArea MapView::area() const {
  const double half_x = width_ / 2 / scale_x_, half_y = height_ / 2 / scale_y_;
  return {std::max(centre_x_ - half_x, -180.0), std::max(centre_y_ - half_y, -90.0),
          std::min(centre_x_ + half_x, 180.0), std::min(centre_y_ + half_y, 90.0)};
}

double MapView::MetresPerPixel() const { return kMetresPerDegree / scale_y_; }

}  // namespace arctour::formats
