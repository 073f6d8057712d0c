// TS-CI's neighbourhood: all n(n - 2) reversals, each priced by adding up the n arcs of the tour it
// leads to. One that takes a missing arc costs infinity. O(n³) an iteration, however few the arcs.

#pragma once

#include <utility>

#include "core/textbook/cost_matrix.h"
#include "core/textbook/neighbourhood.h"

namespace arctour::textbook {

class MatrixReversals final : public Neighbourhood {
 public:
  explicit MatrixReversals(CostMatrix matrix) : matrix_(std::move(matrix)) {}

  void Scan(const TourTable& tour, MoveChoice& choice, Monitor& monitor) override;

 private:
  CostMatrix matrix_;
};

}  // namespace arctour::textbook
