// A route that the search is changing. It keeps to the order, but may be late.
//
// One who is late at a stop is taken to serve it at its `latest` all the same, and the time made up
// counts as *lateness* (Nagata, Bräysy and Dullaert, 2010). So one delay does not spread over the
// whole route, and what comes before and after a change joins it in O(1) (Vidal et al., 2013).

#pragma once

#include <algorithm>
#include <span>
#include <tuple>
#include <vector>

#include "core/rules/agenda.h"

namespace arctour::rules {

// The gate stands at 0 and again at last().
using Position = Node;

class Plan {
 public:
  static constexpr Position kSkipped = kNoNode;

  // The agenda must outlive this.
  Plan(const Agenda& agenda, std::span<const Visit> visits);

  const Agenda& agenda() const { return *agenda_; }
  Position last() const { return slots_.size() - 1; }
  Visit at(Position position) const { return slots_[position].visit; }
  Stop stop_at(Position position) const { return agenda_->stop_of(at(position)); }
  // The gate's is last().
  Position position_of(Stop stop) const { return positions_[stop]; }
  // Of the leg from this position to the next.
  Cost leg(Position position) const { return slots_[position].leg; }
  // When service begins, and the last arrival that makes nothing later. Both mostly rise.
  Time begin(Position position) const { return slots_[position].begin; }
  Time deadline(Position position) const { return slots_[position].deadline; }
  // Without the gate.
  std::vector<Stop> Order() const;

  // The legs, missing ones too, and the skip costs.
  Cost cost() const { return cost_; }
  Time lateness() const { return slots_.back().late_before; }
  bool is_late_at(Position position) const {
    return slots_[position].late_before > slots_[position - 1].late_before;
  }
  bool obeys() const { return lateness() == 0 && cost_ < agenda_->missing(); }
  // By missing legs, then by lateness, then by cost.
  bool IsBetterThan(const Plan& other) const {
    return std::tuple(cost_ / agenda_->missing(), lateness(), cost_) <
           std::tuple(other.cost_ / agenda_->missing(), other.lateness(), other.cost_);
  }

  // Each takes O(n) at the most.
  void Insert(Visit visit, Position after);
  void Remove(Position first, Position end);
  // a → a' … b → b' … c → c'   becomes   a → b' … c → a' … b → c'
  void SwapStretches(Position a, Position b, Position c);
  // a → a' … b → b'   becomes   a → b … a' → b', each with its other heading.
  void Reverse(Position a, Position b);

 private:
  friend class Walk;

  struct Slot {
    Visit visit = 0;
    Cost leg = 0;
    Time leg_time = 0;
    Time begin = 0, late_before = 0;  // Of service here, and the lateness up to and with it.
    // One who arrives here at t is late by late_after + max(0, t - deadline) from here on.
    Time deadline = kNever, late_after = 0;
  };

  void PriceLeg(Position position);
  // Brings all else up to date, after these positions have changed.
  void Refresh(Position first, Position end);

  const Agenda* agenda_;
  std::vector<Slot> slots_;
  std::vector<Position> positions_;
  Cost cost_ = 0;
};

// Tells how late a changed plan would be, by following it from where it leaves the old one.
class Walk {
 public:
  Walk(const Plan& plan, Position from)
      : agenda_(plan.agenda()),
        slots_(plan.slots_),
        at_(slots_[from].visit),
        clock_(slots_[from].begin),
        lateness_(slots_[from].late_before) {}

  Time lateness() const { return lateness_; }

  void To(Visit visit) { Arrive(visit, agenda_.time(at_, visit)); }

  // Follows a stretch of the old plan, but gives up once the lateness is over `most`.
  void Along(Position first, Position last, Time most) {
    To(slots_[first].visit);
    for (Position position = first; position < last && lateness_ <= most; ++position) {
      if (clock_ == slots_[position].begin) {  // From here on, all is as it was.
        lateness_ += slots_[last].late_before - slots_[position].late_before;
        at_ = slots_[last].visit;
        clock_ = slots_[last].begin;
        return;
      }
      Arrive(slots_[position + 1].visit, slots_[position].leg_time);
    }
  }

  // Likewise in O(1), but it may come out too early: a lead can only shrink on the way.
  void Over(Position first, Position last) {
    To(slots_[first].visit);
    clock_ = slots_[last].begin - std::max<Time>(slots_[first].begin - clock_, 0);
    at_ = slots_[last].visit;
  }

  // The whole lateness, if the old plan is followed from this position to its end.
  Time Rejoin(Position position) const {
    const Plan::Slot& slot = slots_[position];
    const Time arrival = clock_ + agenda_.time(at_, slot.visit);
    return lateness_ + slot.late_after + std::max<Time>(arrival - slot.deadline, 0);
  }

 private:
  void Arrive(Visit visit, Time leg_time) {
    const Window& window = agenda_.window(visit);
    const Time begin = std::max(clock_ + leg_time, window.earliest);
    clock_ = std::min(begin, window.latest);
    lateness_ += begin - clock_;
    at_ = visit;
  }

  const Agenda& agenda_;
  std::span<const Plan::Slot> slots_;
  Visit at_;
  Time clock_, lateness_;
};

}  // namespace arctour::rules
