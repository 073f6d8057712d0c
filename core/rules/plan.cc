#include "core/rules/plan.h"

namespace arctour::rules {
namespace {

// A required stop is out of the plan only until it is put back.
Cost CostOfLeavingOut(const Agenda& agenda, Stop stop) {
  return agenda.is_required(stop) ? 0 : agenda.skip_cost(stop);
}

}  // namespace

Plan::Plan(const Agenda& agenda, std::span<const Visit> visits)
    : agenda_(&agenda),
      slots_(visits.size() + 2, {.visit = agenda.gate()}),
      positions_(agenda.gate() + 1, kSkipped) {
  for (std::size_t i = 0; i < visits.size(); ++i) slots_[i + 1].visit = visits[i];
  for (Position position = 0; position < last(); ++position) PriceLeg(position);
  Refresh(1, last() + 1);
  for (Stop stop = 0; stop < agenda.stop_count(); ++stop) {
    if (positions_[stop] == kSkipped) cost_ += CostOfLeavingOut(agenda, stop);
  }
}

std::vector<Stop> Plan::Order() const {
  std::vector<Stop> order(last() - 1);
  for (Position position = 1; position < last(); ++position)
    order[position - 1] = stop_at(position);
  return order;
}

void Plan::Insert(Visit visit, Position after) {
  slots_.insert(slots_.begin() + after + 1, {.visit = visit});
  cost_ -= CostOfLeavingOut(*agenda_, agenda_->stop_of(visit));
  PriceLeg(after);
  PriceLeg(after + 1);
  for (Position position = after + 2; position <= last(); ++position) {
    positions_[stop_at(position)] = position;
  }
  Refresh(after + 1, after + 2);
}

void Plan::Remove(Position first, Position end) {
  for (Position position = first; position < end; ++position) {
    cost_ += CostOfLeavingOut(*agenda_, stop_at(position)) - leg(position);
    positions_[stop_at(position)] = kSkipped;
  }
  slots_.erase(slots_.begin() + first, slots_.begin() + end);
  PriceLeg(first - 1);
  for (Position position = first; position <= last(); ++position) {
    positions_[stop_at(position)] = position;
  }
  Refresh(first, first);
}

void Plan::SwapStretches(Position a, Position b, Position c) {
  std::rotate(slots_.begin() + a + 1, slots_.begin() + b + 1, slots_.begin() + c + 1);
  for (const Position position : {a, a + c - b, c}) PriceLeg(position);
  Refresh(a + 1, c + 1);
}

void Plan::Reverse(Position a, Position b) {
  std::reverse(slots_.begin() + a + 1, slots_.begin() + b + 1);
  for (Position position = a + 1; position <= b; ++position) {
    slots_[position].visit = agenda_->mate(at(position));
  }
  for (Position position = a; position <= b; ++position) PriceLeg(position);
  Refresh(a + 1, b + 1);
}

void Plan::PriceLeg(Position position) {
  Slot& slot = slots_[position];
  cost_ -= slot.leg;
  cost_ += slot.leg = agenda_->cost(slot.visit, at(position + 1));
  slot.leg_time = agenda_->time(slot.visit, at(position + 1));
}

// Each sweep ends where it meets the old values again.
void Plan::Refresh(Position first, Position end) {
  for (Position position = first; position < end; ++position) {
    positions_[stop_at(position)] = position;
  }
  if (!agenda_->timed()) return;
  for (Position position = first; position <= last(); ++position) {
    const Slot& before = slots_[position - 1];
    Slot& slot = slots_[position];
    const Window& window = agenda_->window(slot.visit);
    const Time ready = std::max(before.begin + before.leg_time, window.earliest);
    const Time begin = std::min(ready, window.latest), late = before.late_before + ready - begin;
    if (position >= end && begin == slot.begin && late == slot.late_before) break;
    slot.begin = begin;
    slot.late_before = late;
  }
  for (Position position = std::min(end, last()) - 1; position > 0; --position) {
    const Slot& after = slots_[position + 1];
    Slot& slot = slots_[position];
    const Window& window = agenda_->window(slot.visit);
    const Time in_time = after.deadline == kNever ? kNever : after.deadline - slot.leg_time;
    const Time deadline = std::clamp(in_time, window.earliest, window.latest);
    const Time late = after.late_after + std::max<Time>(window.earliest - in_time, 0);
    if (position < first && deadline == slot.deadline && late == slot.late_after) break;
    slot.deadline = deadline;
    slot.late_after = late;
  }
}

}  // namespace arctour::rules
