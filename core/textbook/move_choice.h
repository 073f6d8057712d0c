// The tabu rule: which of an iteration's feasible moves is made.
//
// The cheapest move that cuts no tabu arc wins, even if the tour gets dearer. A move to a new best
// tour is never tabu (aspiration). If every move is tabu, the one that would be freed first wins
// (aspiration by default). Ties go to the lowest rows.

#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>
#include <optional>

#include "core/textbook/move.h"
#include "core/textbook/tour_table.h"

namespace arctour::textbook {

class MoveChoice {
 public:
  // `best_cost` is that of the best tour so far.
  MoveChoice(const TourTable& tour, Cost best_cost) : tour_(tour), best_cost_(best_cost) {}

  // No move to a tour dearer than this can win, so a scan need not offer one.
  Cost ceiling() const { return chosen_ && chosen_->tabu == 0 ? chosen_->cost : kInfiniteCost; }

  // Offers a feasible move that leads to a tour of this cost.
  void Offer(const Move& move, Cost cost) {
    Ranked offer = {.tabu = 0, .cost = cost, .move = move};
    if (cost >= best_cost_) {
      for (const Row cut : move.cuts()) offer.tabu = std::max(offer.tabu, tour_[cut].tabu);
    }
    if (!chosen_ || offer < *chosen_) chosen_ = offer;
  }

  // None if no move was offered.
  std::optional<Move> move() const { return chosen_ ? std::optional(chosen_->move) : std::nullopt; }

 private:
  struct Ranked {
    std::uint32_t tabu;
    Cost cost;
    Move move;
    auto operator<=>(const Ranked&) const = default;
  };

  const TourTable& tour_;
  Cost best_cost_;
  std::optional<Ranked> chosen_;
};

}  // namespace arctour::textbook
