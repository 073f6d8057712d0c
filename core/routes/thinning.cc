#include "core/routes/thinning.h"

#include <algorithm>
#include <tuple>
#include <utility>

namespace arctour {

namespace {

// `onward` are the shortest legs out of the leg's end. If the way back is none of them, it is at
// least as long as they are, and is taken to be no shorter than the way there.
Cost WayBack(const NearLeg& leg, std::span<const NearLeg> onward) {
  Cost least = leg.cost;
  for (const NearLeg& next : onward) {
    if (next.to == leg.from) return next.cost;
    least = std::max(least, next.cost);
  }
  return least;
}

}  // namespace

Thinning::Thinning(const Ends& ends)
    : ends_(ends), left_(ends.AllPlaces()), dropped_(ends.place_count) {}

// A place that is quick to reach and slow to leave could not stand for its neighbours.
void Thinning::Thin(std::span<const NearLeg> outs, std::vector<NearLeg> ins, Node count) {
  std::vector<std::span<const NearLeg>> onward(ends_.place_count);
  for (const NearLeg& leg : outs) {
    std::span<const NearLeg>& row = onward[leg.from];
    row = {row.empty() ? &leg : row.data(), row.size() + 1};
  }
  std::vector<NearLeg> legs = std::move(ins);
  legs.insert(legs.end(), outs.begin(), outs.end());
  for (NearLeg& leg : legs) leg.cost = (leg.cost + WayBack(leg, onward[leg.to])) / 2;
  std::ranges::sort(legs, {},
                    [](const NearLeg& leg) { return std::tuple(leg.cost, leg.to, leg.from); });
  for (const NearLeg& leg : legs) {
    if (ends_.place_count - drops_.size() <= count) break;
    if (dropped_[leg.from] || dropped_[leg.to] || leg.from == ends_.start || leg.from == ends_.end)
      continue;
    dropped_[leg.from] = true;
    drops_.push_back(leg);
  }
  std::erase_if(left_, [&](Node place) { return dropped_[place]; });
}

}  // namespace arctour
