#include "core/rules/kicks.h"

#include <algorithm>
#include <bit>

namespace arctour::rules {
namespace {

// In stops. Larger kicks are slower, and seldom kept.
constexpr Position kLongestSwapped = 30, kLongestShifted = 60, kLargestPatch = 48;
// A swap may add a penalty of so many average legs.
constexpr Cost kMostLateLegs = 10;
// A long leg is the longest of up to this many.
constexpr Position kMostLegsDrawn = 16;
// A shift overlooks this share of the places, so that a stretch does not always go the same way.
constexpr double kOverlooked = 0.3;

// From 1 to `most`, with each power of two about as likely as the next.
Position AnyScale(Position most, Random& random) {
  const Position limit = Position{2} << random.Below(std::bit_width(most));
  return 1 + random.Below(std::min(limit, most));
}

// One of `count` legs from `first` on. Long ones are where clumps end.
Position LongLeg(const Plan& plan, Position first, Position count, Random& random) {
  Position longest = first + random.Below(count);
  for (Position draws = AnyScale(kMostLegsDrawn, random); draws > 1; --draws) {
    const Position other = first + random.Below(count);
    if (plan.leg(other) > plan.leg(longest)) longest = other;
  }
  return longest;
}

// Gives up, with some lateness above `most`, once it is over that.
Time LatenessAfter(const Plan& plan, Move swap, Time most) {
  Walk walk(plan, swap.a);
  walk.Along(swap.b + 1, swap.c, most);
  walk.Along(swap.a + 1, swap.b, most);
  return walk.lateness() > most ? walk.lateness() : walk.Rejoin(swap.c + 1);
}

// The stop that is late or has no leg, at or after a random position.
std::optional<Stop> AnyFault(const Plan& plan, Random& random) {
  const Position count = plan.last() - 1, offset = random.Below(count);
  for (Position step = 0; step < count; ++step) {
    const Position position = 1 + (offset + step) % count;
    if (plan.is_late_at(position) || plan.leg(position) == plan.agenda().missing())
      return plan.stop_at(position);
  }
  return std::nullopt;
}

}  // namespace

std::optional<Move> RandomSwap(const Plan& plan, const Judge& judge, Random& random) {
  if (plan.last() < 3) return std::nullopt;
  const Position b = 1 + random.Below(plan.last() - 2);
  const Time latest =
      plan.lateness() + judge.MostLateness(plan.cost() / plan.last() * kMostLateLegs);
  for (Position most = 1 + random.Below(kLongestSwapped); most > 0; most /= 2) {
    const Position a = b - 1 - random.Below(std::min(most, b));
    const Position c = b + 1 + random.Below(std::min(most, plan.last() - 1 - b));
    if (MaySwap(plan, a, b, c) && (most == 1 || LatenessAfter(plan, {a, b, c}, latest) <= latest)) {
      return Move{a, b, c};
    }
  }
  return std::nullopt;
}

std::optional<Move> RandomShift(const Plan& plan, const Judge& judge, Random& random) {
  if (plan.last() < 3) return std::nullopt;
  const Agenda& agenda = plan.agenda();
  const Position a = LongLeg(plan, 0, plan.last() - 1, random);
  const Position b = LongLeg(
      plan, a + 1, AnyScale(std::min(plan.last() - 1 - a, kLongestShifted), random), random);
  Position first = 0, end = plan.last();
  for (Position position = a + 1; position <= b; ++position) {
    for (const Stop before : agenda.next_earlier(plan.stop_at(position))) {
      if (plan.position_of(before) <= a) first = std::max(first, plan.position_of(before));
    }
    for (const Stop later : agenda.next_later(plan.stop_at(position))) {
      if (plan.position_of(later) > b) end = std::min(end, plan.position_of(later));
    }
  }
  std::optional<Move> best;
  Cost least = kInfiniteCost;
  const auto consider = [&](Position to) {
    Cost added = agenda.cost(plan.at(b), plan.at(to + 1)) - plan.leg(to);
    if (added >= least) return;
    added += agenda.cost(plan.at(to), plan.at(a + 1));
    if (added >= least || random.Fraction() < kOverlooked) return;
    const Move move = to < a ? Move{to, a, b} : Move{a, b, to};
    added += judge.Penalty(LatenessAfter(plan, move, judge.MostLateness(least - added)));
    if (added >= least) return;
    least = added;
    best = move;
  };
  // Near places first, since they are quick to try, and seldom late.
  for (Position step = 1; a >= first + step || b + step < end; ++step) {
    if (a >= first + step) consider(a - step);
    if (b + step < end) consider(b + step);
  }
  return best;
}

std::vector<Stop> RandomPatch(const Plan& plan, const Neighbours& neighbours, bool at_fault,
                              Random& random) {
  const Agenda& agenda = plan.agenda();
  const Position wanted = AnyScale(kLargestPatch, random);
  std::vector<Stop> patch;
  const auto is_new = [&](Stop stop) { return std::ranges::find(patch, stop) == patch.end(); };
  const auto add_around = [&](Stop stop) {
    if (patch.size() >= wanted || stop == agenda.gate() || !is_new(stop)) return;
    const Position position = plan.position_of(stop);
    if (position == Plan::kSkipped) {
      if (!agenda.is_required(stop)) patch.push_back(stop);
      return;
    }
    const Position length = 1 + random.Below(wanted - patch.size());
    const Position first = position - random.Below(std::min(length, position));
    for (Position each = first; each < std::min(first + length, plan.last()); ++each) {
      if (is_new(plan.stop_at(each))) patch.push_back(plan.stop_at(each));
    }
  };
  const std::optional<Stop> fault =
      at_fault && !plan.obeys() ? AnyFault(plan, random) : std::nullopt;
  const Stop seed = fault ? *fault : random.Below(agenda.stop_count());
  add_around(seed);
  for (std::size_t i = 0; i < std::max<std::size_t>(patch.size(), 1) && patch.size() < wanted;
       ++i) {
    for (const Neighbours::Leg& leg : neighbours.of(i == 0 ? seed : patch[i]))
      add_around(agenda.stop_of(leg.head));
  }
  return patch;
}

}  // namespace arctour::rules
