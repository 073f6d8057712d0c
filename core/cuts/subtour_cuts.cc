#include "core/cuts/subtour_cuts.h"

#include <algorithm>
#include <array>

#include "core/cuts/minimum_cuts.h"

namespace arctour {
namespace {

// A set whose edges weigh this or more is left once, as far as the simplex method can tell.
constexpr double kLeftOnce = 2 - 1e-4;

}  // namespace

Support ShrinkWholeEdges(Support support, std::vector<Cut>* cuts) {
  while (support.vertex_count() > 3) {
    std::vector<bool> taken(support.vertex_count());
    std::vector<Edge> joined;
    for (const Edge& edge : support.edges()) {
      const double lesser = std::min(support.degree(edge.one), support.degree(edge.other));
      const double both = support.DegreeOfBoth(edge);
      if (both > lesser + kHair || taken[edge.one] || taken[edge.other]) continue;
      taken[edge.one] = taken[edge.other] = true;
      joined.push_back(edge);
      if (cuts != nullptr && both < std::min(kLeftOnce, lesser - kHair)) {
        cuts->push_back(Cut::Leaving(support.NodesOf(std::array{edge.one, edge.other})));
      }
    }
    if (joined.empty()) break;
    support = support.Shrunk(joined);
  }
  return support;
}

std::vector<Cut> FindSubtourCuts(const Support& support, StopCheck stop) {
  std::vector<Cut> cuts;
  const Support shrunk = ShrinkWholeEdges(support, &cuts);
  const auto add = [&](std::span<const Node> side) {
    if (side.size() < shrunk.vertex_count()) cuts.push_back(Cut::Leaving(shrunk.NodesOf(side)));
  };
  ForSomeLightCuts(shrunk.vertex_count(), shrunk.edges(), kLeftOnce, add, stop);
  return cuts;
}

}  // namespace arctour
