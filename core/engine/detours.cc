#include "core/engine/detours.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <memory>
#include <optional>
#include <utility>

#include "core/bounds/auction.h"
#include "core/construction/patching.h"
#include "core/graph/lanes.h"
#include "core/tour/cover.h"

namespace arctour {
namespace {

// The head start takes about a second at this size. Its matrix may have so many legs for each arc.
constexpr std::uint64_t kMostDetourNodes = 3000, kMostLegsPerArc = 100;
// Half of a leg's bytes are the matrix's own, and half are for the search of its coarser levels.
// An arc's are for mending.
constexpr std::uint64_t kBytesPerLeg = 8, kMendingBytesPerArc = 16;
// The toll is this share of the tour's average arc. With less, good tours of the matrix take many
// missing arcs. With more, the coarser levels shun legs that a neighbouring door could drive.
constexpr double kToll = 0.5;
// Ways round are found in so many sweeps along the tour, backwards and forwards in turn, and each
// tail tries so many first steps. Exact ones would take O(n³), and lead to no better tours.
constexpr int kSweeps = 4;
constexpr Arc kMostVias = 64;
// Mending scans so many arcs for a lighter patch, and gives up after so many passes over the graph.
constexpr std::uint64_t kMendingEffort = 2000, kMendingPasses = 20;

// The cheapest known ways between all nodes. Floats will do for a guess.
class Ways {
 public:
  explicit Ways(Node size)
      : width_((size + kLanes - 1) / kLanes * kLanes), costs_(size * width_, HUGE_VALF) {}

  std::span<float> all() { return costs_; }
  float& At(Node tail, Node head) { return costs_[tail * width_ + head]; }

  // The arcs into and out of `closed`, which may be kNoNode, count as missing.
  void SetArcs(const Graph& graph, Node closed) {
    for (Node tail = 0; tail < graph.node_count(); ++tail) {
      for (const Arc arc : graph.OutArcs(tail)) {
        const Node head = graph.head(arc);
        At(tail, head) =
            tail == closed || head == closed ? HUGE_VALF : static_cast<float>(graph.cost(arc));
      }
    }
  }

  // Takes the ways that go to one of these nodes first, where they are cheaper.
  ARCTOUR_WIDE void Shorten(Node tail, std::span<const Node> vias) {
    constexpr std::size_t kAtOnce = 8;  // It saves passes over the tail's row.
    float* const row = &At(tail, 0);
    for (std::size_t first = 0; first < vias.size(); first += kAtOnce) {
      std::array<std::pair<float, const float*>, kAtOnce> ways = {};
      for (std::size_t i = 0; i < kAtOnce; ++i) {
        const Node via = vias[std::min(first + i, vias.size() - 1)];
        ways[i] = {row[via], &At(via, 0)};
      }
      for (std::size_t head = 0, width = width_; head < width; head += kLanes) {
        FloatLanes least = {}, through = {};
        std::memcpy(&least, row + head, sizeof least);
#pragma GCC unroll 8
        for (const auto& [there, onward] : ways) {
          std::memcpy(&through, onward + head, sizeof through);
          through += there;
          least = through < least ? through : least;
        }
        std::memcpy(row + head, &least, sizeof least);
      }
    }
  }

 private:
  std::size_t width_;
  std::vector<float> costs_;
};

// For each place in the tour: the next node, which leads on to the others, and the heads of
// its arcs. A long row is cut into parts, and gives the cheapest of each.
std::vector<std::vector<Node>> ViasAlong(const Graph& graph, std::span<const Node> tour) {
  std::vector<std::vector<Node>> all(tour.size());
  const auto costs = graph.costs().begin();
  for (std::size_t place = 0; place < tour.size(); ++place) {
    const ArcRange arcs = graph.OutArcs(tour[place]);
    const Arc parts = std::min(arcs.size(), kMostVias - 1);
    const auto start = [&](Arc part) {
      return costs + (arcs.front() + arcs.size() * part / parts);
    };
    all[place].push_back(tour[(place + 1) % tour.size()]);
    for (Arc part = 0; part < parts; ++part) {
      all[place].push_back(graph.head(std::min_element(start(part), start(part + 1)) - costs));
    }
  }
  return all;
}

}  // namespace

std::uint64_t Detours::MostBytes(std::uint64_t node_count, std::uint64_t arc_count) {
  if (node_count > kMostDetourNodes) return 0;
  const std::uint64_t legs = node_count * node_count;
  return legs <= kMostLegsPerArc * arc_count ? kBytesPerLeg * legs + kMendingBytesPerArc * arc_count
                                             : 0;
}

std::unique_ptr<Detours> Detours::Of(const Graph& graph, std::span<const Node> tour,
                                     StopCheck stop) {
  const Node n = graph.node_count();
  if (MostBytes(n, graph.arc_count()) == 0) return nullptr;
  const auto ways = std::make_shared<Ways>(n);
  Matrix matrix(n, [ways](Node tail, Node head) {
    const float cost = ways->At(tail, head);
    return cost == HUGE_VALF ? Matrix::kMissing : static_cast<Cost>(cost);
  });
  ways->SetArcs(graph, kNoNode);
  // A gate is no place, so no way passes it.
  if (const Node gate = matrix.FindGate().node; gate != kNoNode) ways->SetArcs(graph, gate);
  const std::vector<std::vector<Node>> vias = ViasAlong(graph, tour);
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (Node step = 0; step < n; ++step) {
      if (stop()) return nullptr;
      const Node place = sweep % 2 == 0 ? n - 1 - step : step;
      ways->Shorten(tour[place], vias[place]);
    }
  }

  const Cost toll = 1 + static_cast<Cost>(kToll * static_cast<double>(graph.TourCost(tour)) / n);
  for (float& cost : ways->all()) cost += static_cast<float>(toll);
  ways->SetArcs(graph, kNoNode);
  float dearest = 0;
  for (const float cost : ways->all()) dearest = std::max(dearest, cost == HUGE_VALF ? 0 : cost);
  const float unit = std::max(1.0F, 2 * dearest * static_cast<float>(n) / kMaxTourCost);
  for (float& cost : ways->all()) cost /= unit;
  InArcs in_arcs(graph, stop);
  if (stop()) return nullptr;
  return std::unique_ptr<Detours>(
      new Detours(graph, std::move(in_arcs), toll, std::move(matrix), unit));
}

Detours::Detours(const Graph& graph, InArcs in_arcs, Cost toll, Matrix matrix, double unit)
    : graph_(graph),
      in_arcs_(std::move(in_arcs)),
      toll_(toll),
      matrix_(std::move(matrix)),
      unit_(unit) {}

// It patches the cheapest cover, at costs that make the tour's own arcs free and toll all others.
std::vector<Node> Detours::Mend(std::vector<Node> tour, Random& random, StopCheck stop) const {
  if (tour.empty() || graph_.TourCost(tour) < kInfiniteCost) return tour;
  std::vector<Cost> costs(graph_.costs().begin(), graph_.costs().end());
  for (Cost& cost : costs) cost += toll_;
  for (const Arc arc : ArcsOf(graph_, tour)) {
    if (arc != kNoArc) costs[arc] = 0;
  }
  std::optional<Assignment> assignment =
      Auction(graph_, costs, std::vector<Cost>(tour.size()), {2 * toll_, 1 + toll_ / 4}, stop);
  if (!assignment) return {};
  Cover cover(graph_, std::move(assignment->arcs));
  const PatchEffort effort = {kMendingEffort, kMendingPasses * graph_.arc_count()};
  if (!Patcher(graph_, in_arcs_, costs).Join(cover, effort, random, stop)) return {};
  return OrderOf(graph_, cover.arcs());
}

Prices Detours::InGraphCosts(Prices prices) const {
  for (double& price : prices.heads) price *= unit_;
  for (PricedCut& priced : prices.cuts) priced.price *= unit_;
  return prices;
}

}  // namespace arctour
