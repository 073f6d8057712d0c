// TS-3OPT's neighbourhood: all n(n - 1)(n - 2) / 6 stretch swaps. As nothing is reversed, each is
// priced from the three arcs it cuts and the three it adds. O(n³) an iteration, however few the
// arcs.

#pragma once

#include <utility>

#include "core/textbook/cost_matrix.h"
#include "core/textbook/neighbourhood.h"

namespace arctour::textbook {

class MatrixStretchSwaps final : public Neighbourhood {
 public:
  explicit MatrixStretchSwaps(CostMatrix matrix) : matrix_(std::move(matrix)) {}

  void Scan(const TourTable& tour, MoveChoice& choice, Monitor& monitor) override;

 private:
  CostMatrix matrix_;
};

}  // namespace arctour::textbook
