// The inner loops of the simplex method.

#pragma once

#include <span>

namespace arctour {

// to += times × from, as far as `from` goes.
void AddTimes(double times, std::span<const double> from, std::span<double> to);

struct Multiple {
  double times;
  const double* from;  // As long as `to`.
};
// The same for many at once, which spares most of the stores.
void AddTimes(std::span<const Multiple> multiples, std::span<double> to);

struct Addend {
  double times;
  double* to;  // As long as `from`.
};
// The same to many at once, which spares most of the loads.
void AddTimes(std::span<const double> from, std::span<const Addend> addends);

}  // namespace arctour
