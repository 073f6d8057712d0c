#include "core/textbook/matrix_stretch_swaps.h"

#include <vector>

namespace arctour::textbook {
namespace {

// Trades the cost of reading the clock against how late a stop is seen.
constexpr Row kRowsBetweenStopChecks = 256;

}  // namespace

void MatrixStretchSwaps::Scan(const TourTable& tour, MoveChoice& choice, Monitor& monitor) {
  const Row n = tour.size();
  std::vector<Node> heads(n);
  for (Row row = 0; row < n; ++row) heads[row] = tour[row].head;
  // What it costs to put c → a' in place of c → c', which spares the inner loop a matrix column.
  std::vector<double> change_at(n);
  for (Row a = 0; a + 2 < n; ++a) {
    for (Row c = a + 2; c < n; ++c) {
      change_at[c] = matrix_[tour[c].tail][heads[a]] - static_cast<double>(tour[c].cost);
    }
    for (Row b = a + 1; b + 1 < n; ++b) {
      if ((b - a) % kRowsBetweenStopChecks == 1 && monitor.ShouldStop()) return;
      const double before_c = static_cast<double>(tour.cost() - tour[a].cost - tour[b].cost) +
                              matrix_[tour[a].tail][heads[b]];
      const std::span<const double> from_b = matrix_[tour[b].tail];
      const auto ceiling = static_cast<double>(choice.ceiling());
      for (Row c = b + 1; c < n; ++c) {
        const double cost = before_c + change_at[c] + from_b[heads[c]];
        if (cost <= ceiling) choice.Offer(Move::StretchSwap(a, b, c), static_cast<Cost>(cost));
      }
    }
  }
}

}  // namespace arctour::textbook
