#include "core/routes/shortlist.h"

#include <utility>

#include "core/routes/best_heads.h"

namespace arctour {
namespace {

// More neighbours miss fewer good legs, and take longer to find and to search.
constexpr Node kNeighbours = 8, kSampleNeighbours = 4;
constexpr Node kSampleStep = 4;  // Each sample holds one in this many of the one before.

}  // namespace

std::optional<Thinning> Shortlist::AddNeighbours(Distances& distances, StopCheck stop) {
  Thinning thinning(ends_);
  while (thinning.left().size() > kSampleNeighbours) {
    const std::vector<Node> sample = thinning.left();
    const Node count = sample.size() == ends_.place_count ? kNeighbours : kSampleNeighbours;
    BestHeads nearest(count);
    std::vector<NearLeg> outs, ins;
    outs.reserve(count * sample.size());
    ins.reserve(2 * count * sample.size());  // The thinning appends the others.
    for (const Distances::Way way : {Distances::Way::kOut, Distances::Way::kIn}) {
      const Distances::Search search =
          distances.Among(sample, std::vector<Cost>(sample.size()), way, stop);
      for (Node index = 0; index < sample.size(); ++index) {
        if (stop()) return std::nullopt;
        nearest.Clear();
        search(index, [&](Node other, Cost distance) {
          nearest.Offer({static_cast<double>(distance), sample[other], distance});
          return nearest.whole_limit();
        });
        for (const auto& [value, other, distance] : nearest.entries()) {
          const NearLeg& leg = way == Distances::Way::kOut
                                   ? outs.emplace_back(sample[index], other, distance)
                                   : ins.emplace_back(other, sample[index], distance);
          Add(leg.from, leg.to, distance);
        }
      }
    }
    thinning.Thin(outs, std::move(ins), sample.size() / kSampleStep);
    // Where a few places are the nearest of all, further samples would hardly shrink.
    if (4 * thinning.left().size() > 3 * sample.size()) break;
  }
  return thinning;
}

Graph Shortlist::ToGraph() const {
  Graph places(ends_.place_count, tails_, heads_, costs_);
  if (ends_.open) return ends_.WithGate(places);
  return places;
}

}  // namespace arctour
