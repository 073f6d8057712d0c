// Fits a route into a picture, with north up.

#pragma once

#include <string>

#include "core/formats/write.h"
#include "core/model/problem.h"

namespace arctour::formats {

// From the picture's top left corner, to a tenth of a pixel.
struct Pixel {
  double x = 0, y = 0;

  std::string Text() const;  // "x y"
};

double Tenths(double value);

class MapView {
 public:
  // Shows all of `points`, of which there must be one.
  explicit MapView(const Coordinates& points);

  double width() const { return width_; }
  double height() const { return height_; }
  Pixel At(const Coordinates& points, std::size_t i) const;
  bool Shows(Pixel at) const { return at.x >= 0 && at.x <= width_ && at.y >= 0 && at.y <= height_; }

  // For degrees.
  MapArea area() const;
  double MetresPerPixel() const;

 private:
  double centre_x_, centre_y_, scale_x_, scale_y_, width_, height_;
};

}  // namespace arctour::formats
