// A node's distances from sixteen sources, so that one sweep of a hierarchy finds sixteen rows.
// Whoever calls Relax in a loop should be ARCTOUR_WIDE.

#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

namespace arctour {

// Doubles hold whole distances exactly, and unlike 64-bit integers have a vector minimum on every
// processor.
class alignas(64) DistanceBatch {
 public:
  static constexpr std::size_t kRows = 16;

  static DistanceBatch Unreached() {
    DistanceBatch batch;
    batch.quads_.fill(Quad{} + HUGE_VAL);
    return batch;
  }

  double Get(std::size_t row) const { return quads_[row / 4][row % 4]; }
  double Least() const {
    double least = HUGE_VAL;
    for (std::size_t row = 0; row < kRows; ++row) least = std::min(least, Get(row));
    return least;
  }

  void Lower(std::size_t row, double distance) {
    quads_[row / 4][row % 4] = std::min(Get(row), distance);
  }

  // Returns the least distance that fell, or infinity. That costs nothing if it is not used.
  [[gnu::always_inline]] double Relax(const DistanceBatch& from, double cost) {
    Quad least = Quad{} + HUGE_VAL;
#pragma GCC unroll 4
    for (std::size_t i = 0; i < quads_.size(); ++i) {
      const Quad through = from.quads_[i] + cost;
      const Quad fallen = through < quads_[i] ? through : Quad{} + HUGE_VAL;
      least = fallen < least ? fallen : least;
      quads_[i] = through < quads_[i] ? through : quads_[i];
    }
    return std::min(std::min(least[0], least[1]), std::min(least[2], least[3]));
  }

 private:
  using Quad = double __attribute__((vector_size(4 * sizeof(double))));

  std::array<Quad, kRows / 4> quads_;
};

}  // namespace arctour
