#include "core/lp/cut_finder.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

#include "core/cuts/combs.h"
#include "core/cuts/parity_cuts.h"
#include "core/cuts/subtour_cuts.h"
#include "core/cuts/tightening.h"

namespace arctour {
namespace {

// The cuts that are remembered list no more nodes than this, for each node and in all: they are all
// checked after each solve.
constexpr std::uint64_t kKnownPerNode = 1000, kMostKnownNodes = 300'000;
constexpr std::uint64_t kBytesPerKnownNode = 32;  // With its share of the borders and the parity.
// A round adds one cut for this many nodes, at most. More mean fewer solves, but slower ones.
constexpr Node kNodesPerCut = 8;
// In exits. To mend a smaller breach than the first takes many pivots, and gains next to nothing. A
// comb with less than the second to spare is tightened.
constexpr float kLeeway = 0.03F, kNearlyBroken = 0.1F;
// A set that the flow leaves more often than this is of little use in a parity cut.
constexpr double kLoosestSet = 1.2;
// Beyond this, the search for parity cuts takes longer than the program.
constexpr Node kMostParityNodes = 1000;

// Cuts are sought in a running average of the flows, in which the past has this share. One that
// the last few flows all break holds on far longer: the root takes half as many solves.
constexpr double kPastShare = 0.6, kLeastFlow = 0.002;

std::vector<Edge> Blend(std::span<const Edge> past, std::span<const Edge> now) {
  if (past.empty()) return {now.begin(), now.end()};
  std::vector<Edge> both;
  for (const auto [tail, head, flow] : past) both.push_back({tail, head, kPastShare * flow});
  for (const auto [tail, head, flow] : now) both.push_back({tail, head, (1 - kPastShare) * flow});
  const auto ends = [](const Edge& arc) { return std::pair(arc.one, arc.other); };
  std::ranges::sort(both, {}, ends);
  for (std::size_t i = 1; i < both.size(); ++i) {
    if (ends(both[i]) == ends(both[i - 1])) both[i].weight += std::exchange(both[i - 1].weight, 0);
  }
  std::erase_if(both, [](const Edge& arc) { return arc.weight < kLeastFlow; });
  return both;
}

// Edges, the program's own sets, and what whole edges join.
std::vector<NodeSet> TightSets(const Flow& flow, const Program& program) {
  std::vector<NodeSet> sets;
  absl::flat_hash_set<std::uint64_t> seen;
  const auto add = [&](NodeSet set) {
    Cut cut = Cut::Leaving(std::move(set));
    if (cut.size() > 1 && flow.Exits(cut) < kLoosestSet && seen.insert(cut.Fingerprint()).second) {
      sets.push_back(std::move(cut.borders.front().tails));
    }
  };
  for (const Edge& edge : flow.support().edges()) add({edge.one, edge.other});
  for (const Row& row : program.rows) {
    if (row.cut->directed()) continue;
    for (const Border& border : row.cut->borders) add(border.tails);
  }
  const Support shrunk = ShrinkWholeEdges(flow.support(), nullptr);
  for (Node vertex = 0; vertex < shrunk.vertex_count(); ++vertex) {
    add(shrunk.NodesOf(std::array{vertex}));
  }
  for (const Edge& edge : shrunk.edges()) add(shrunk.NodesOf(std::array{edge.one, edge.other}));
  return sets;
}

std::vector<Cut> TightenedCombs(const Flow& flow, const Program& program) {
  std::vector<Cut> cuts;
  Tightening tightening(flow.support());
  for (const Row& row : program.rows) {
    const Cut& comb = *row.cut;
    if (comb.borders.size() == 1 || comb.directed()) continue;
    if (flow.Exits(comb) > comb.exits + kNearlyBroken) continue;
    std::vector<NodeSet> sets;
    sets.reserve(comb.borders.size());
    for (const Border& border : comb.borders) sets.push_back(border.tails);
    if (std::optional<Cut> cut = tightening.Tighten(std::move(sets)))
      cuts.push_back(*std::move(cut));
  }
  return cuts;
}

}  // namespace

CutFinder::CutFinder(Node node_count, std::uint64_t seed)
    : random_(seed), room_(MostBytes(node_count) / kBytesPerKnownNode) {}

std::uint64_t CutFinder::MostBytes(std::uint64_t node_count) {
  return kBytesPerKnownNode * std::min(kKnownPerNode * node_count, kMostKnownNodes);
}

std::vector<Row> CutFinder::Find(const Flow& flow, const Program& program, StopCheck stop) {
  past_ = Blend(past_, flow.arcs());
  const Flow average(flow.node_count(), past_);
  // A small cut makes a sparse row, and holds on after the flow has moved.
  using Rank = std::pair<double, std::size_t>;
  std::vector<std::pair<Rank, std::shared_ptr<const Cut>>> ranked;
  absl::flat_hash_set<std::uint64_t> seen;
  const auto add = [&](const std::shared_ptr<const Cut>& cut) {
    if (cut->exits - flow.Exits(*cut) < kLeeway + 10 * kHair) return;
    if (!seen.insert(cut->Fingerprint()).second) return;
    const double breach = cut->exits - average.Exits(*cut);
    ranked.emplace_back(Rank(-breach / std::sqrt(cut->size()), ranked.size()), cut);
  };
  const auto add_new = [&](std::vector<Cut> cuts) {
    for (Cut& cut : cuts) add(std::make_shared<Cut>(std::move(cut)));
  };
  const std::size_t most = 4 + flow.node_count() / kNodesPerCut;
  std::ranges::for_each(known_, add);
  add_new(TightenedCombs(average, program));
  add_new(FindCombs(average.support(), random_, stop));
  if (flow.node_count() <= kMostParityNodes && !stop()) {
    add_new(FindParityCuts(average, TightSets(flow, program), most, random_));
  }
  std::ranges::sort(ranked, {}, [](const auto& entry) { return entry.first; });
  std::vector<Row> rows;
  for (auto& [rank, cut] : ranked) {
    if (rows.size() < most) rows.push_back({std::move(cut), kLeeway});
  }
  return rows;
}

void CutFinder::Remember(const std::shared_ptr<const Cut>& cut) {
  if (!is_known_.insert(cut.get()).second) return;
  known_.push_back(cut);
  known_size_ += cut->size();
  for (; known_size_ > room_; known_.pop_front()) {
    known_size_ -= known_.front()->size();
    is_known_.erase(known_.front().get());
  }
}

}  // namespace arctour
