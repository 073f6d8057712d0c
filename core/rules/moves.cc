#include "core/rules/moves.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace arctour::rules {
namespace {

// Longer lists find more moves, and slow each try.
constexpr std::size_t kNeighbourCount = 20;
// A reversal is given up when its own legs have lost this many times what its ends gain.
constexpr Cost kReversalSlack = 3;

// Whether a swap that saves `gain` on its legs pays.
bool SwapPays(const Plan& plan, Move swap, Cost gain, const Judge& judge) {
  const auto [a, b, c] = swap;
  if (!plan.agenda().timed()) return gain > 0 && MaySwap(plan, a, b, c);
  const Cost budget = gain + judge.Penalty(plan.lateness());
  const Time most = judge.MostLateness(budget);
  const auto pays = [&](Walk walk) {
    walk.Along(a + 1, b, most);
    return walk.lateness() <= most && judge.Penalty(walk.Rejoin(c + 1)) < budget;
  };
  Walk quick(plan, a), exact(plan, a);
  quick.Over(b + 1, c);
  if (!pays(quick) || !MaySwap(plan, a, b, c)) return false;
  exact.Along(b + 1, c, most);
  return exact.lateness() <= most && pays(exact);
}

bool ReversalPays(const Plan& plan, Position a, Position b, const Judge& judge) {
  const Agenda& agenda = plan.agenda();
  if (judge.IsTabu(plan.stop_at(a), plan.stop_at(b)) ||
      judge.IsTabu(plan.stop_at(a + 1), plan.stop_at(b + 1))) {
    return false;
  }
  Cost budget = judge.Penalty(plan.lateness()) + plan.leg(a) + plan.leg(b) -
                agenda.cost(plan.at(a), agenda.mate(plan.at(b))) -
                agenda.cost(agenda.mate(plan.at(a + 1)), plan.at(b + 1));
  const Cost hope = budget - judge.Penalty(plan.lateness()) + judge.Hope(plan);
  if (hope <= 0) return false;
  const Time most = judge.MostLateness(budget);
  const Cost least = budget - kReversalSlack * hope;
  Walk walk(plan, a);
  for (Position position = b; position > a; --position) {
    for (const Stop before : agenda.next_earlier(plan.stop_at(position))) {
      if (plan.position_of(before) > a && plan.position_of(before) < b) return false;
    }
    const Visit visit = agenda.mate(plan.at(position));
    walk.To(visit);
    if (position < b) {
      budget += plan.leg(position) - agenda.cost(agenda.mate(plan.at(position + 1)), visit);
    }
    if (walk.lateness() > most || budget < least) return false;
  }
  return judge.Penalty(walk.Rejoin(b + 1)) < budget;
}

}  // namespace

Neighbours::Neighbours(const Graph& legs, std::vector<Cost> head_prices)
    : head_prices_(std::move(head_prices)), lists_(legs.node_count()) {
  for (Visit visit = 0; visit < legs.node_count(); ++visit) {
    // Ties are broken differently for each tail, or the same few heads would be on every list.
    const auto key = [&](const Leg& leg) {
      return std::pair(leg.price, (leg.head + 1) * (2 * visit + 1) * 0x9E3779B1U);
    };
    std::vector<Leg>& list = lists_[visit];
    Cost limit = kInfiniteCost;
    for (const Arc arc : legs.OutArcs(visit)) {
      const Leg leg = {legs.head(arc), legs.cost(arc) + head_prices_[legs.head(arc)]};
      if (leg.price > limit) continue;
      list.insert(std::ranges::upper_bound(list, key(leg), {}, key), leg);
      if (list.size() > kNeighbourCount) list.pop_back();
      if (list.size() == kNeighbourCount) limit = list.back().price;
    }
  }
}

bool MaySwap(const Plan& plan, Position a, Position b, Position c) {
  const Agenda& agenda = plan.agenda();
  if (b - a <= c - b) {
    for (Position position = b; position > a; --position) {
      for (const Stop later : agenda.next_later(plan.stop_at(position))) {
        if (plan.position_of(later) - b - 1 < c - b) return false;
      }
    }
    return true;
  }
  for (Position position = b + 1; position <= c; ++position) {
    for (const Stop before : agenda.next_earlier(plan.stop_at(position))) {
      if (plan.position_of(before) - a - 1 < b - a) return false;
    }
  }
  return true;
}

// Three tails trade heads. If that gains, it does so at each step from one of them on (Lin and
// Kernighan, 1973).
std::optional<Move> FindSwap(Position position, const Plan& plan, const Neighbours& neighbours,
                             const Judge& judge) {
  const Agenda& agenda = plan.agenda();
  const Cost hope = judge.Hope(plan);
  // How far on the tail of the leg into `head` is, round by the gate; 0 if it is not in the plan.
  const auto steps_to = [&](Visit head) -> Position {
    const Position at = plan.position_of(agenda.stop_of(head));
    if (at == Plan::kSkipped || plan.at(at) != head) return 0;
    return at > position ? at - 1 - position : at - 1 + plan.last() - position;
  };
  const auto position_after = [&](Position steps) {
    return position + steps - (position + steps >= plan.last() ? plan.last() : 0);
  };
  const Visit freed = plan.at(position + 1);
  const Cost freed_price = neighbours.PriceOfLeg(plan, position) - plan.leg(position);
  for (const Neighbours::Leg& first : neighbours.of(plan.at(position))) {
    Cost so_far = neighbours.PriceOfLeg(plan, position) - first.price;
    if (so_far <= 0) break;
    const Position first_steps = steps_to(first.head);
    if (first_steps == 0 || judge.IsTabu(plan.stop_at(position), agenda.stop_of(first.head))) {
      continue;
    }
    const Position second_tail = position_after(first_steps);
    so_far += neighbours.PriceOfLeg(plan, second_tail);
    for (const Neighbours::Leg& second : neighbours.of(plan.at(second_tail))) {
      if (so_far - second.price <= 0) break;
      const Position second_steps = steps_to(second.head);
      if (second_steps <= first_steps) continue;
      const Position third_tail = position_after(second_steps);
      const Cost gain = so_far - second.price + neighbours.PriceOfLeg(plan, third_tail) -
                        agenda.cost(plan.at(third_tail), freed) - freed_price;
      if (gain + hope <= 0 ||
          judge.IsTabu(plan.stop_at(second_tail), agenda.stop_of(second.head)) ||
          judge.IsTabu(plan.stop_at(third_tail), agenda.stop_of(freed))) {
        continue;
      }
      const Move swap = second_tail < position  ? Move{second_tail, third_tail, position}
                        : third_tail < position ? Move{third_tail, position, second_tail}
                                                : Move{position, second_tail, third_tail};
      if (SwapPays(plan, swap, gain, judge)) return swap;
    }
  }
  return std::nullopt;
}

std::optional<Move> FindReversal(Position position, const Plan& plan, const Neighbours& neighbours,
                                 const Judge& judge) {
  const Agenda& agenda = plan.agenda();
  const auto find = [&](Visit tail, bool tail_is_reversed) -> std::optional<Move> {
    for (const Neighbours::Leg& leg : neighbours.of(tail)) {
      if (leg.price >= neighbours.PriceOfLeg(plan, position)) break;
      const Position at = plan.position_of(agenda.stop_of(leg.head));
      if (at == Plan::kSkipped) continue;
      const Position other = tail_is_reversed ? at - 1 : at;
      if (other == position || other == plan.last()) continue;
      const auto [a, b] = std::minmax(position, other);
      if (ReversalPays(plan, a, b, judge)) return Move{a, b};
    }
    return std::nullopt;
  };
  const std::optional<Move> move = find(plan.at(position), false);
  return move ? move : find(agenda.mate(plan.at(position + 1)), true);
}

}  // namespace arctour::rules
