#include "core/matrix/streets.h"

#include <algorithm>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "core/graph/disjoint_sets.h"
#include "core/matrix/short_cuts.h"
#include "core/matrix/ways_in.h"

namespace arctour {
namespace {

// Unless one node in this many goes, the search saves less time than the checks take.
constexpr std::size_t kWorthMergingStreets = 10;
// About so many nodes give a first idea of that.
constexpr Node kSampledNodes = 60;

// The way in that is not `known`, if there is just one.
Node OtherWay(WaysIn ways, Node known) {
  if (ways[1] == kNoNode) return ways[0] == known ? kNoNode : ways[0];
  return ways[0] == known ? ways[1] : ways[1] == known ? ways[0] : kNoNode;
}

class StreetMerger {
 public:
  // Each node with two ways in must have them as ways out too.
  StreetMerger(const Matrix& matrix, std::vector<WaysIn> ways, std::vector<bool> short_cut)
      : matrix_(matrix), ways_(std::move(ways)), barred_(std::move(short_cut)), placed_(size()) {
    MergePassed();
    for (Node node = 0; node < size(); ++node) {
      if (!barred_[node] && ways_[node][1] != kNoNode) MergeStreetThrough(node);
    }
    for (Node node = 0; node < size(); ++node) {
      if (!placed_[node]) Add({node}, {node});
    }
  }

  std::size_t group_count() const { return stands_.size(); }

  Merged Finish() && {
    const Matrix smaller(group_count(), [&](Node tail, Node head) {
      const Stand& from = stands_[tail];
      if (head == groups_.frontages[tail].partner) return from.through;
      const Cost cost = matrix_(from.node, stands_[head].node);
      return cost == Matrix::kMissing ? cost : from.out + cost + stands_[head].in;
    });
    std::vector<Node> all(group_count());
    std::iota(all.begin(), all.end(), 0);
    Graph graph = smaller.Among(all);
    groups_.cost_of = std::bind_front(&Matrix::TourCost, &matrix_);
    return {std::move(groups_), std::move(graph)};
  }

 private:
  // How a group's arcs come from those of one node.
  struct Stand {
    Node node;
    Cost in = 0, out = 0;  // Added to them.
    Cost through = 0;      // The cost of the arc to its partner.
  };

  Node size() const { return matrix_.size(); }

  // Puts before each node the one that every way to it passes. From the end of a dead end, that
  // goes on for as long as each has just one other way in.
  void MergePassed() {
    std::vector<Node> before(size(), kNoNode);
    DisjointSets rows(size());
    for (Node last = 0; last < size(); ++last) {
      for (Node node = last, after = kNoNode; before[node] == kNoNode;) {
        const Node passed = OtherWay(ways_[node], after);
        if (passed == kNoNode || barred_[passed] || rows.Find(passed) == rows.Find(node)) break;
        rows.Merge(node, passed);
        barred_[passed] = placed_[passed] = true;
        after = std::exchange(node, before[node] = passed);
      }
    }
    for (Node last = 0; last < size(); ++last) {
      if (placed_[last] || before[last] == kNoNode) continue;
      std::vector<Node> members;
      for (Node node = last; node != kNoNode; node = before[node]) members.push_back(node);
      std::ranges::reverse(members);
      barred_[last] = true;
      Add(std::move(members), {last});
    }
  }

  void MergeStreetThrough(Node middle) {
    const auto [one, other] = ways_[middle];
    if (barred_[one] || barred_[other]) return;
    barred_[middle] = barred_[one] = barred_[other] = true;
    std::vector<Node> street = {middle, one};
    Extend(street);
    std::ranges::reverse(street);
    street.push_back(other);
    Extend(street);

    Cost ahead = 0, back = 0, longest_gap = 0;
    auto turn = street.begin();  // The first node beyond the longest gap.
    for (auto node = street.begin() + 1; node != street.end(); ++node) {
      const Cost there = matrix_(node[-1], *node), home = matrix_(*node, node[-1]);
      ahead += there, back += home;
      if (there + home > longest_gap) longest_gap = there + home, turn = node;
    }
    // Each end is charged for both trips on its other arcs, and one charge is given back.
    const Cost trips = ahead + back - longest_gap, in = trips / 2, out = trips - in;
    if (trips > kMaxTourCost / size()) return;
    groups_.extra_cost -= trips;
    const Node group = group_count();
    Add({street.begin(), turn}, {street.front(), in, out, ahead}, group + 1);
    Add({street.rbegin(), std::make_reverse_iterator(turn)}, {street.back(), in, out, back}, group);
  }

  // Goes on for as long as the last node lies between the one before it and another.
  void Extend(std::vector<Node>& street) {
    while (ways_[street.back()][1] != kNoNode) {
      const Node next = OtherWay(ways_[street.back()], street.end()[-2]);
      if (next == kNoNode || barred_[next]) return;
      barred_[street.emplace_back(next)] = true;
    }
  }

  void Add(std::vector<Node> members, Stand stand, Node partner = kNoNode) {
    for (const Node node : members) placed_[node] = true;
    groups_.members.push_back(std::move(members));
    groups_.frontages.push_back({partner});
    stands_.push_back(stand);
  }

  const Matrix& matrix_;
  std::vector<WaysIn> ways_;
  std::vector<bool> barred_;  // From any further street: it is a short cut, or in a row already.
  std::vector<bool> placed_;  // In a group.
  Groups groups_;
  std::vector<Stand> stands_;
};

// Those of every step-th node that can be merged by them. Nothing if stopped, or if they are few.
std::optional<std::vector<WaysIn>> UsefulWays(const Matrix& matrix, Node step, StopCheck stop) {
  std::optional<std::vector<WaysIn>> ways = FindWaysIn(matrix, step, stop);
  if (!ways) return std::nullopt;
  std::size_t useful = 0;
  for (Node node = 0; node < matrix.size(); node += step) {
    const auto can_turn = [&](Node way) {
      const Cost round_trip = matrix(node, way) + matrix(way, node);
      return round_trip > 0 && round_trip < Matrix::kMissing;
    };
    WaysIn& own = (*ways)[node];
    if (own[1] != kNoNode &&
        !(std::ranges::all_of(own, can_turn) && AreWaysOut(matrix, node, own))) {
      own = {kNoNode, kNoNode};
    }
    useful += own[0] != kNoNode ? step : 0;
  }
  if (useful * kWorthMergingStreets < matrix.size()) return std::nullopt;
  return ways;
}

}  // namespace

std::optional<Merged> MergeStreets(const Matrix& matrix, StopCheck stop) {
  const Node n = matrix.size();
  if (n >= 2 * kSampledNodes && !UsefulWays(matrix, n / kSampledNodes, stop)) return std::nullopt;
  std::optional<std::vector<WaysIn>> ways = UsefulWays(matrix, 1, stop);
  if (!ways) return std::nullopt;
  std::vector<Site> sites;
  sites.reserve(n);
  for (Node node = 0; node < n; ++node) sites.push_back({node, std::nullopt});
  for (Node node = 0; node < n; ++node) {
    for (const Node way : (*ways)[node]) {
      if (way != kNoNode) sites[node].stay = sites[way].stay = 0;
    }
  }
  std::optional<std::vector<bool>> short_cut = FindShortCuts(matrix, sites, stop);
  if (!short_cut) return std::nullopt;
  StreetMerger merger(matrix, *std::move(ways), *std::move(short_cut));
  const std::size_t left = merger.group_count();
  if (left < 3 || (n - left) * kWorthMergingStreets < n) return std::nullopt;
  return std::move(merger).Finish();
}

}  // namespace arctour
