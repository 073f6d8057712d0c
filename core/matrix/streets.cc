#include "core/matrix/streets.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "core/graph/disjoint_sets.h"
#include "core/graph/two_way_street.h"
#include "core/matrix/rows.h"

namespace arctour {
namespace {

// Unless one node in this many goes, the search saves less time than the checks take.
constexpr std::size_t kWorthMergingStreets = 10;

// The way in that is not `known`, if there is just one.
Node OtherWay(WaysIn ways, Node known) {
  if (ways[1] == kNoNode) return ways[0] == known ? kNoNode : ways[0];
  return ways[0] == known ? ways[1] : ways[1] == known ? ways[0] : kNoNode;
}

class StreetMerger {
 public:
  StreetMerger(const Matrix& matrix, Rows rows, std::span<const Node> apart)
      : matrix_(matrix),
        free_end_(rows.free_end),
        ways_(std::move(rows.ways)),
        barred_(std::move(rows.short_cut)),
        placed_(size()) {
    MergePassed();
    for (const Node node : apart) barred_[node] = true;
    for (Node node = 0; node < size(); ++node) {
      if (!barred_[node] && ways_[node][1] != kNoNode) MergeStreetThrough(node);
    }
    for (Node node = 0; node < size(); ++node) {
      if (node == free_end_) groups_.gate = group_count();
      if (!placed_[node]) Add({node}, {node});
    }
  }

  std::size_t group_count() const { return stands_.size(); }

  Merged Finish() && {
    const Matrix smaller(group_count(), [&](Node tail, Node head) {
      const Stand& from = stands_[tail];
      if (head == groups_.frontages[tail].partner) return from.charges.through;
      const Cost cost = matrix_(from.node, stands_[head].node);
      return cost == Matrix::kMissing || head == groups_.gate
                 ? cost
                 : from.charges.out + cost + stands_[head].charges.in;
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
    StreetCharges::End charges = {};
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
      Add(std::move(members), {last}, {.one_way = true});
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

    std::vector<Milepost> houses(1);
    for (auto node = street.begin() + 1; node != street.end(); ++node) {
      const Milepost next = {houses.back().ahead + matrix_(node[-1], *node),
                             houses.back().back + matrix_(*node, node[-1])};
      if (next.ahead + next.back > kMaxTourCost / size()) return;
      houses.push_back(next);
    }
    const auto [ends, given_back, turn] = ChargeStreet(houses, free_end_ != kNoNode);
    groups_.extra_cost -= given_back;
    const Node group = group_count();
    Add({street.begin(), street.begin() + turn}, {street.front(), ends[0]},
        {.partner = group + 1, .discount = ends[0].discount});
    Add({street.rbegin(), street.rend() - turn}, {street.back(), ends[1]},
        {.partner = group, .discount = ends[1].discount});
  }

  // Goes on for as long as the last node lies between the one before it and another.
  void Extend(std::vector<Node>& street) {
    while (ways_[street.back()][1] != kNoNode) {
      const Node next = OtherWay(ways_[street.back()], street.end()[-2]);
      if (next == kNoNode || barred_[next]) return;
      barred_[street.emplace_back(next)] = true;
    }
  }

  void Add(std::vector<Node> members, Stand stand, Frontage frontage = {}) {
    for (const Node node : members) placed_[node] = true;
    groups_.members.push_back(std::move(members));
    groups_.frontages.push_back(frontage);
    stands_.push_back(stand);
  }

  const Matrix& matrix_;
  Node free_end_;
  std::vector<WaysIn> ways_;
  std::vector<bool> barred_;  // From any further street: it is a short cut, or in a row already.
  std::vector<bool> placed_;  // In a group.
  Groups groups_;
  std::vector<Stand> stands_;
};

}  // namespace

std::optional<Merged> MergeStreets(const Matrix& matrix, std::span<const Node> apart,
                                   StopCheck stop) {
  std::optional<Rows> rows = FindRows(matrix, 1.0 / kWorthMergingStreets, stop);
  if (!rows) return std::nullopt;
  StreetMerger merger(matrix, *std::move(rows), apart);
  const Node n = matrix.size();
  const std::size_t left = merger.group_count();
  if (left < 3 || (n - left) * kWorthMergingStreets < n) return std::nullopt;
  return std::move(merger).Finish();
}

}  // namespace arctour
