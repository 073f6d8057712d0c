#include "core/rules/twin_stops.h"

#include <algorithm>
#include <numeric>
#include <optional>

#include "core/matrix/matrix.h"
#include "core/matrix/packed.h"
#include "core/matrix/short_cuts.h"

namespace arctour::rules {
namespace {

// Unless one stop in this many goes, the search saves less time than the check takes.
constexpr Stop kWorthMergingStops = 30;

// Whether each visit of one costs what the same visit of the other does, and leads to it for free.
bool AreTwins(const Agenda& agenda, Stop one, Stop other) {
  const auto alike = [&](Visit a, Visit b) {
    if (agenda.cost(a, b) != 0 || agenda.cost(b, a) != 0) return false;
    if (agenda.cost(a, agenda.mate(b)) != agenda.cost(b, agenda.mate(a))) return false;
    for (Visit third = 0; third < agenda.visit_count(); ++third) {
      if (agenda.stop_of(third) == one || agenda.stop_of(third) == other) continue;
      if (agenda.cost(a, third) != agenda.cost(b, third)) return false;
      if (agenda.cost(third, a) != agenda.cost(third, b)) return false;
    }
    return true;
  };
  if ((agenda.mate(one) == one) != (agenda.mate(other) == other)) return false;
  return alike(one, other) && alike(agenda.mate(one), agenda.mate(other));
}

// For each visit of the sites, whether its place has twins and is a short cut. Nothing if unknown.
//
// To turn at a nearby stop is nearly always a shorter way to some heading, but of no use: one may
// as well come with the other heading, and turn on leaving. So a leg costs no more than that here.
std::optional<std::vector<bool>> FindShortCutsAmong(const Agenda& agenda,
                                                    const std::vector<Site>& sites,
                                                    const std::vector<Stop>& followers,
                                                    StopCheck stop) {
  std::vector<Cost> turning(agenda.visit_count());
  std::vector<bool> wanted;
  wanted.reserve(sites.size());
  for (const Site& site : sites) {
    turning[site.node] = agenda.CostOfTurning(agenda.mate(site.node));
    wanted.push_back(followers[agenda.stop_of(site.node)] != kNoNode);
  }
  const Matrix legs(agenda.visit_count(), [&](Visit from, Visit to) -> Cost {
    if (agenda.mate(from) == to) {
      // Only a twin can come next at the same place.
      const Stop twin = followers[agenda.stop_of(to)];
      if (twin == kNoNode) return 0;
      from = from == agenda.stop_of(from) ? twin : agenda.mate(twin);
    }
    const Cost cost =
        std::min(agenda.cost(from, to), agenda.cost(from, agenda.mate(to)) + turning[to]);
    return cost >= agenda.missing() ? Matrix::kMissing : cost;
  });
  std::optional<Packed> packed = Packed::Of(legs, sites, stop);
  return packed ? FindShortCuts(*packed, wanted, stop) : std::nullopt;
}

}  // namespace

std::vector<Stop> FindLeaders(const Agenda& agenda, StopCheck stop) {
  const Stop count = agenda.stop_count();
  std::vector<Stop> leaders(count), followers(count + 1, kNoNode);
  std::iota(leaders.begin(), leaders.end(), 0);
  std::vector<Site> sites;
  Stop merged = 0;
  for (Stop own = 0; own < count; ++own) {
    if (stop()) return {};
    for (Stop first = 0; first < own && leaders[own] == own; ++first) {
      if (agenda.cost(own, first) != 0 || leaders[first] != first || !AreTwins(agenda, first, own))
        continue;
      leaders[own] = first;
      followers[first] = own;
      ++merged;
    }
    if (leaders[own] != own) continue;
    sites.push_back({own});
    if (agenda.mate(own) != own) sites.push_back({agenda.mate(own)});
  }
  if (merged * kWorthMergingStops < count) return {};
  const auto short_cuts = FindShortCutsAmong(agenda, sites, followers, stop);
  if (!short_cuts) return {};
  std::vector<bool> apart(count);
  for (std::size_t i = 0; i < sites.size(); ++i) {
    if ((*short_cuts)[i]) apart[agenda.stop_of(sites[i].node)] = true;
  }
  for (Stop own = 0; own < count; ++own) {
    if (apart[leaders[own]]) leaders[own] = own;
  }
  return leaders;
}

}  // namespace arctour::rules
