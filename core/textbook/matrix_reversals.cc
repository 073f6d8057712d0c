#include "core/textbook/matrix_reversals.h"

#include <numeric>
#include <vector>

namespace arctour::textbook {

void MatrixReversals::Scan(const TourTable& tour, MoveChoice& choice, Monitor& monitor) {
  // The tour's costs each way, for two laps: any stretch is then one run of memory.
  const Row n = tour.size();
  std::vector<double> forward(2 * n), backward(2 * n);
  for (Row row = 0; row < n; ++row) {
    forward[row] = forward[row + n] = matrix_[tour[row].tail][tour[row].head];
    backward[row] = backward[row + n] = matrix_[tour[row].head][tour[row].tail];
  }
  for (Row a = 0; a < n && !monitor.ShouldStop(); ++a) {
    for (Row end = a + 2; end < a + n; ++end) {
      const Row b = end % n;
      const double cost =
          matrix_[tour[a].tail][tour[b].tail] + std::reduce(&backward[a + 1], &backward[end]) +
          matrix_[tour[a].head][tour[b].head] + std::reduce(&forward[end + 1], &forward[a + n]);
      if (cost <= static_cast<double>(choice.ceiling())) {
        choice.Offer(Move::Reversal(a, b), static_cast<Cost>(cost));
      }
    }
  }
}

}  // namespace arctour::textbook
