#include "core/routes/shortlist.h"

#include <numeric>

#include "core/graph/random.h"
#include "core/roads/nearest_stops.h"

namespace arctour {
namespace {

// More neighbours miss fewer good legs, and take longer to find and to search.
constexpr Node kNeighbours = 8, kSampleNeighbours = 4;
constexpr std::size_t kSampleStep = 6;  // Each sample holds one in this many of the one before.

}  // namespace

bool Shortlist::AddNeighbours(const Graph& roads, const Graph& reversed,
                              std::span<const Node> stops, StopCheck stop) {
  std::vector<Node> places(stops.size());
  std::iota(places.begin(), places.end(), 0);
  Random(0).Shuffle(places);
  for (; places.size() > kSampleNeighbours; places.resize(places.size() / kSampleStep)) {
    std::vector<Node> sample;
    sample.reserve(places.size());
    for (const Node place : places) sample.push_back(stops[place]);
    const std::vector<Cost> no_prices(sample.size());
    const Node count = sample.size() == stops.size() ? kNeighbours : kSampleNeighbours;
    const auto add_out = [&](Node a, Node b, Cost distance) {
      Add(places[a], places[b], distance);
    };
    const auto add_in = [&](Node a, Node b, Cost distance) { add_out(b, a, distance); };
    if (!ForNearestStops(roads, reversed, sample, no_prices, count, add_out, stop) ||
        !ForNearestStops(reversed, roads, sample, no_prices, count, add_in, stop)) {
      return false;
    }
  }
  return true;
}

Graph Shortlist::ToGraph() const {
  Graph places(ends_.place_count, tails_, heads_, costs_);
  if (ends_.open) return ends_.WithGate(places);
  return places;
}

}  // namespace arctour
