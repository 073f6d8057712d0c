#include "core/osm/restrictions.h"

#include <algorithm>
#include <utility>

namespace arctour::osm {
namespace {

using network::Lane;
using network::Lanes;

// A real restriction has a few via ways. These limits keep a nonsensical one from taking for ever.
constexpr std::size_t kMostViaLanes = 200, kMostTries = 10'000;

// Finds the ways to drive one restriction's manoeuvre. It does not rely on the order of the via
// ways, or on ways being split where they meet.
class Manoeuvre {
 public:
  Manoeuvre(const Extract& extract, const Streets& streets, const Extract::Restriction& restriction)
      : extract_(extract),
        streets_(streets),
        restriction_(restriction),
        to_(LanesOf(restriction.to)) {
    for (const Id way : restriction.via_ways) vias_.push_back(LanesOf({way}));
  }

  // The open lanes of these ways.
  Lanes LanesOf(const std::vector<Id>& ways) const {
    Lanes lanes;
    for (const Id id : ways) {
      const auto way = std::ranges::lower_bound(extract_.ways, id, {}, &Extract::Way::id);
      if (way == extract_.ways.end() || way->id != id) continue;
      const std::uint32_t* first = &streets_.first_segment[way - extract_.ways.begin()];
      for (Lane lane = 2 * first[0]; lane < 2 * first[1]; ++lane) {
        if (streets_.draft.IsOpen(lane)) lanes.push_back(lane);
      }
    }
    return lanes;
  }

  std::vector<Lanes> From(Lane from) {
    const Id junction = streets_.junction_ids[streets_.draft.HeadOf(from)];
    if (vias_.empty() && restriction_.via_nodes != std::vector{junction}) return {};
    driven_ = {from};
    Extend();
    return std::exchange(found_, {});
  }

 private:
  bool Follows(Lane lane) const {
    return streets_.draft.TailOf(lane) == streets_.draft.HeadOf(driven_.back());
  }

  void Extend() {
    if (++tries_ > kMostTries || driven_.size() > kMostViaLanes) return;
    const auto is_driven = [&](const Lanes& way) {
      return std::ranges::find_first_of(driven_.begin() + 1, driven_.end(), way.begin(),
                                        way.end()) != driven_.end();
    };
    if (std::ranges::all_of(vias_, is_driven)) {
      // From a way onto itself, only the name of the restriction tells back from straight on.
      const bool same_way = vias_.empty() && restriction_.from == restriction_.to;
      for (const Lane lane : to_) {
        const bool turns_round = lane == (driven_.back() ^ 1);
        if (!Follows(lane) || (same_way && turns_round != restriction_.u_turn && PassesThrough()))
          continue;
        found_.emplace_back(driven_).push_back(lane);
      }
    }
    for (const Lanes& way : vias_) {
      for (const Lane lane : way) {
        const auto is_same_segment = [&](Lane other) { return other / 2 == lane / 2; };
        if (!Follows(lane) || std::ranges::any_of(driven_, is_same_segment)) continue;
        driven_.push_back(lane);
        Extend();
        driven_.pop_back();
      }
    }
  }

  // Whether the `to` way goes on beyond the junction that was reached.
  bool PassesThrough() const {
    return std::ranges::any_of(
        to_, [&](Lane lane) { return Follows(lane) && lane != (driven_.back() ^ 1); });
  }

  const Extract& extract_;
  const Streets& streets_;
  const Extract::Restriction& restriction_;
  const Lanes to_;
  std::vector<Lanes> vias_;
  Lanes driven_;
  std::vector<Lanes> found_;
  std::size_t tries_ = 0;
};

}  // namespace

std::uint64_t AddRestrictions(const Extract& extract, const Streets& streets,
                              network::TurnRules& rules) {
  std::uint64_t unused = 0;
  for (const Extract::Restriction& restriction : extract.restrictions) {
    Manoeuvre manoeuvre(extract, streets, restriction);
    bool used = false;
    for (const Lane from : manoeuvre.LanesOf(restriction.from)) {
      std::vector<Lanes> ways = manoeuvre.From(from);
      if (ways.empty()) continue;
      used = true;
      if (restriction.only) {
        rules.mandates.push_back(std::move(ways));
      } else {
        rules.bans.insert(rules.bans.end(), ways.begin(), ways.end());
      }
    }
    unused += !used;
  }
  return unused;
}

}  // namespace arctour::osm
