#include "core/network/turns.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <set>

namespace arctour::network {
namespace {

// A mandate bans each way of straying from it.
std::set<Lanes> AllBans(const TurnRules& rules, const Draft& draft) {
  std::set<Lanes> bans(rules.bans.begin(), rules.bans.end());
  for (const std::vector<Lanes>& mandate : rules.mandates) {
    std::set<Lanes> allowed;
    for (const Lanes& lanes : mandate) {
      for (auto last = lanes.begin(); last != lanes.end(); ++last)
        allowed.emplace(lanes.begin(), last + 1);
    }
    for (const Lanes& driven : allowed) {
      if (std::ranges::find(mandate, driven) != mandate.end()) continue;
      for (const Lane arm : draft.ArmsOf(draft.HeadOf(driven.back()))) {
        Lanes further = driven;
        further.push_back(arm);
        if (draft.IsOpen(arm) && !allowed.contains(further)) bans.insert(std::move(further));
      }
    }
  }
  return bans;
}

// Which state follows which, given the bans.
class BanAutomaton {
 public:
  BanAutomaton(std::set<Lanes> bans, Draft& draft) : draft_(draft), bans_(std::move(bans)) {
    for (const Lanes& ban : bans_) {
      for (auto last = ban.begin(); last + 1 != ban.end(); ++last) {
        draft.segments[*last / 2].flags[*last % 2] |= kInBan;
        if (last == ban.begin()) continue;
        const State state = draft.lane_count() + histories_.size();
        const auto [entry, added] = copies_.emplace(Lanes(ban.begin(), last + 1), state);
        if (!added) continue;
        histories_.push_back(entry->first);
        draft.copied_lanes.push_back(*last);
      }
    }
  }

  // The state after turning into `lane`, or kNoState if that is banned.
  State Next(State from, Lane lane) const {
    if (!draft_.Has(draft_.LaneOf(from), kInBan)) return lane;
    Lanes driven =
        from < draft_.lane_count() ? Lanes{from} : histories_[from - draft_.lane_count()];
    State next = lane;
    for (driven.push_back(lane); driven.size() > 1; driven.erase(driven.begin())) {
      if (bans_.contains(driven)) return kNoState;
      const auto copy = copies_.find(driven);
      if (copy != copies_.end() && next == lane) next = copy->second;
    }
    return next;
  }

 private:
  const Draft& draft_;
  std::set<Lanes> bans_;
  std::map<Lanes, State> copies_;  // By the start of a ban that was driven last.
  std::vector<Lanes> histories_;   // The other way round.
};

// The degrees, from east towards north, at which each lane sets out.
std::vector<float> BearingsOf(const Draft& draft) {
  std::vector<float> bearings(draft.lane_count());
  for (Lane lane = 0; lane < draft.lane_count(); ++lane) {
    const Offset direction = DirectionOf(draft.LineOf(lane / 2), lane % 2);
    bearings[lane] = std::atan2(direction.north, direction.east) * 180 / std::numbers::pi;
  }
  return bearings;
}

}  // namespace

void AddTurns(const TurnRules& rules, Draft& draft) {
  const BanAutomaton automaton(AllBans(rules, draft), draft);
  const std::vector<float> bearings = BearingsOf(draft);
  const State states = draft.lane_count() + draft.copied_lanes.size();
  draft.first_turn.reserve(states + 1);
  for (State state = 0; state < states; ++state) {
    draft.first_turn.push_back(draft.turns.size());
    const Lane lane = draft.LaneOf(state), back = lane ^ 1;
    if (!draft.IsOpen(lane)) continue;
    const Node junction = draft.HeadOf(lane);
    const std::span<const Lane> arms = draft.ArmsOf(junction);
    const auto add = [&](Lane into, double seconds) {
      const State next = draft.IsOpen(into) ? automaton.Next(state, into) : kNoState;
      if (next == kNoState) return false;
      const auto tenths = std::lround(10 * (seconds + rules.delays[junction]));
      draft.turns.push_back({next, static_cast<std::uint32_t>(tenths)});
      return true;
    };
    const auto counts = [&](Lane other) {
      return draft.Has(lane, kLocal) || !draft.Has(other, kLocal);
    };
    bool way_on = false, way_into_back = false;
    for (const Lane arm : arms) {
      if (arm == back) continue;
      const double degrees = std::remainder(bearings[arm] - bearings[back] + 180, 360);
      way_on |= add(arm, arms.size() > 2 ? rules.turn_seconds(degrees) : 0) && counts(arm);
      way_into_back |= draft.IsOpen(arm ^ 1) && counts(arm ^ 1);
    }
    if (!way_on || !way_into_back) add(back, rules.u_turn_seconds);
  }
  draft.first_turn.push_back(draft.turns.size());
}

}  // namespace arctour::network
