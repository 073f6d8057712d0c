#include "core/routes/thinning.h"

#include <algorithm>
#include <tuple>

namespace arctour {

Thinning::Thinning(const Ends& ends)
    : ends_(ends), left_(ends.AllPlaces()), dropped_(ends.place_count) {}

void Thinning::Thin(std::vector<NearLeg> legs, Node count) {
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
