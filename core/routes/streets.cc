#include "core/routes/streets.h"

#include <algorithm>
#include <array>
#include <ranges>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "core/routes/stretches.h"

namespace arctour {
namespace {

// Unless one junction in this many goes, the search saves less time than the new roads take.
constexpr std::size_t kWorthFolding = 20;

class StreetFolder {
 public:
  StreetFolder(const Graph& roads, const Junctions& junctions, std::span<const Node> apart)
      : roads_(roads),
        given_(junctions),
        apart_(apart.begin(), apart.end()),
        gone_(junctions.in_dead_end),
        folded_(junctions.nodes.size()),
        node_count_(roads.node_count()) {
    result_.groups.extra_cost = junctions.groups.extra_cost;
  }

  // Folds the streets that lie between the stretch's ends and the junctions that stand alone.
  void Fold(const Stretch& stretch) {
    const Post* before = stretch.posts.data();
    for (const Post& beyond : stretch.posts | std::views::drop(1)) {
      if (beyond.junction != kNoNode && !StandsAlone(stretch, beyond)) continue;
      const std::span<const Post> street(before + 1, &beyond);
      if (street.size() > (stretch.two_way ? 2 : 1)) {
        for (auto i = street.front().index + 1; i < street.back().index; ++i) {
          gone_[stretch.nodes[i]] = true;
        }
        stretch.two_way ? FoldTwoWay(*before, street, beyond) : FoldOneWay(street);
      }
      before = &beyond;
    }
  }

  std::size_t spared() const { return std::ranges::count(folded_, true) - result_.nodes.size(); }

  FoldedStreets Finish() && {
    Ends& ends = result_.ends;
    for (Node junction = 0; junction < folded_.size(); ++junction) {
      if (junction == given_.ends.start) ends.start = result_.nodes.size();
      if (junction == given_.ends.end) ends.end = result_.nodes.size();
      if (!folded_[junction]) Add(KeepDrive(junction), given_.groups.members[junction]);
    }
    ends.place_count = result_.nodes.size();
    ends.open = given_.ends.open;
    result_.groups.gate = ends.gate();
    if (ends.open) result_.groups.members.push_back(given_.groups.members.back());
    for (Node tail = 0; tail < roads_.node_count(); ++tail) {
      for (const Arc arc : roads_.OutArcs(tail)) {
        if (!gone_[tail] && !gone_[roads_.head(arc)])
          Link(tail, roads_.head(arc), roads_.cost(arc));
      }
    }
    return {Graph(node_count_, tails_, heads_, costs_), std::move(result_)};
  }

 private:
  // A route may come back into a stretch that it has served, just to end up a long drive.
  bool StandsAlone(const Stretch& stretch, const Post& post) const {
    return post.drive > stretch.posts.front().To(post) ||
           (stretch.two_way && post.drive > stretch.posts.back().To(post)) ||
           apart_.contains(given_.groups.members[post.junction].front());
  }

  // The last junction stands for all.
  void FoldOneWay(std::span<const Post> street) {
    const Post &first = street.front(), &last = street.back();
    Link(FootOf(first).node, FootOf(last).node, first.To(last));
    std::vector<Node> places = Gather(street | std::views::reverse);
    std::ranges::reverse(places);
    result_.groups.extra_cost -= FootOf(last).in + FootOf(last).out;
    Add(KeepDrive(last.junction), std::move(places), {.one_way = true});
  }

  void FoldTwoWay(const Post& before, std::span<const Post> street, const Post& beyond) {
    const std::array ends = {street.front(), street.back()};
    const std::vector<Milepost> houses(street.begin(), street.end());
    const StreetCharges charges = ChargeStreet(
        houses, given_.ends.HasFreeEnd(), {before.RoundTrip(ends[0]), beyond.RoundTrip(ends[1])});
    result_.groups.extra_cost -= charges.given_back;
    std::array places = {Gather(street.first(charges.turn)),
                         Gather(street.subspan(charges.turn) | std::views::reverse)};
    const Node lane = node_count_, group = result_.nodes.size();
    node_count_ += 2;
    for (const auto& [own, other] : {std::pair<Node, Node>(0, 1), {1, 0}}) {
      const StreetCharges::End& charge = charges.ends[own];
      const Node foot = FootOf(ends[own]).node;
      Link(foot, FootOf(ends[other]).node, ends[own].To(ends[other]));
      Link(foot, lane + own, charge.in);
      Link(lane + own, foot, charge.out);
      Link(lane + own, lane + other, charge.through);
      Add(lane + own, std::move(places[own]),
          {.partner = group + other, .discount = charge.discount});
    }
  }

  // Returns the places of these junctions, whose drives are then taken in passing.
  template <typename Posts>
  std::vector<Node> Gather(Posts posts) {
    std::vector<Node> places;
    for (const Post& post : posts) {
      folded_[post.junction] = true;
      result_.groups.extra_cost += FootOf(post).in + FootOf(post).out;
      const std::vector<Node>& members = given_.groups.members[post.junction];
      places.insert(places.end(), members.begin(), members.end());
    }
    return places;
  }

  // Returns the junction's node, which the new roads then reach.
  Node KeepDrive(Node junction) {
    const Node node = given_.nodes[junction];
    if (const Foot& foot = given_.feet[junction]; foot.node != node) {
      Link(foot.node, node, foot.in);
      Link(node, foot.node, foot.out);
    }
    return node;
  }

  void Add(Node node, std::vector<Node> members, Frontage frontage = {}) {
    result_.nodes.push_back(node);
    result_.groups.members.push_back(std::move(members));
    result_.groups.frontages.push_back(frontage);
  }

  void Link(Node tail, Node head, Cost cost) {
    tails_.push_back(tail);
    heads_.push_back(head);
    costs_.push_back(cost);
  }

  const Foot& FootOf(const Post& post) const { return given_.feet[post.junction]; }

  const Graph& roads_;
  const Junctions& given_;
  absl::flat_hash_set<Node> apart_;
  std::vector<bool> gone_;    // For each node, whether the new roads leave out its arcs.
  std::vector<bool> folded_;  // For each junction given, whether it lies in a street.
  Junctions result_;
  // The new roads.
  Node node_count_;
  std::vector<Node> tails_, heads_;
  std::vector<Cost> costs_;
};

}  // namespace

std::optional<FoldedStreets> FoldStreets(const Graph& roads, const Graph& reversed,
                                         const Junctions& junctions, std::span<const Node> apart) {
  if (!junctions.ends.start) return std::nullopt;
  StreetFolder folder(roads, junctions, apart);
  for (const Stretch& stretch : FindStretches(roads, reversed, junctions)) folder.Fold(stretch);
  if (folder.spared() * kWorthFolding < junctions.nodes.size()) return std::nullopt;
  return std::move(folder).Finish();
}

}  // namespace arctour
