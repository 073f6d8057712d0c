// The moves that reorder a plan. Each is first judged by its legs, in O(1); only one that could
// gain is then held against the order and the windows.

#pragma once

#include <optional>
#include <span>
#include <vector>

#include "core/rules/judge.h"
#include "core/rules/plan.h"

namespace arctour::rules {

// Each visit's most promising legs out, best first. A leg's *price* is its cost plus a number for
// its head, which changes no move's gain, but tells sooner which moves have none.
class Neighbours {
 public:
  struct Leg {
    Visit head;
    Cost price;
  };

  // `head_prices` has one for each visit.
  Neighbours(const Graph& legs, std::vector<Cost> head_prices);

  std::span<const Leg> of(Visit visit) const { return lists_[visit]; }
  Cost PriceOfLeg(const Plan& plan, Position position) const {
    return plan.leg(position) + head_prices_[plan.at(position + 1)];
  }

 private:
  std::vector<Cost> head_prices_;
  std::vector<std::vector<Leg>> lists_;
};

// Plan::SwapStretches(a, b, c), or with no `c` Plan::Reverse(a, b).
struct Move {
  Position a, b, c = kNoNode;
};

// Whether no stop of a' … b must come before one of b' … c.
bool MaySwap(const Plan& plan, Position a, Position b, Position c);

// Each gives the first move that gains, drops the leg out of `position` and adds no tabu leg.
std::optional<Move> FindSwap(Position position, const Plan& plan, const Neighbours& neighbours,
                             const Judge& judge);
std::optional<Move> FindReversal(Position position, const Plan& plan, const Neighbours& neighbours,
                                 const Judge& judge);

}  // namespace arctour::rules
