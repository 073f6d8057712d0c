#include "core/routes/streets.h"

#include <algorithm>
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
    const Cost out = FootOf(post).out;
    return out > stretch.posts.front().To(post) ||
           (stretch.two_way && out > stretch.posts.back().To(post)) ||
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
    const Post &first = street.front(), &last = street.back();
    const auto gap_before = [&](std::size_t i) { return street[i - 1].RoundTrip(street[i]); };
    const auto turn =
        std::ranges::max(std::views::iota(std::size_t{1}, street.size()), {}, gap_before);
    const Cost trips = first.RoundTrip(last) - gap_before(turn);
    const bool free_end = given_.ends.HasFreeEnd();
    const Cost first_out = free_end ? MostSaved(street | std::views::reverse, before) : trips / 2,
               last_out = free_end ? MostSaved(street, beyond) : trips / 2;
    // Every arc into the lane's stops pays this, so that none costs less than nothing.
    const Cost toll = free_end ? std::max(first_out, last_out) : 0;
    result_.groups.extra_cost -= trips + 2 * toll;

    const Node lane = node_count_, group = result_.nodes.size();
    node_count_ += 2;
    const auto add_end = [&](Node side, Cost out, Cost other_out, std::vector<Node> places) {
      const Post &own = side == 0 ? first : last, &other = side == 0 ? last : first;
      const Foot& foot = FootOf(own);
      Link(foot.node, FootOf(other).node, own.To(other));
      Link(lane + side, lane + 1 - side, own.To(other) + toll + out - other_out);
      Link(foot.node, lane + side, trips + toll - out);
      Link(lane + side, foot.node, out);
      Add(lane + side, std::move(places),
          {.partner = group + 1 - side, .discount = free_end ? out - foot.out : 0});
    };
    add_end(0, first_out, last_out, Gather(street.first(turn)));
    add_end(1, last_out, first_out, Gather(street.subspan(turn) | std::views::reverse));
  }

  // The most that a route saves by ending in the street, beside one that drives through it and
  // ends at its last junction. It may turn back to a longer drive. Or it may stop short of the last
  // houses, if a trip from `beyond` has served those.
  template <typename Posts>
  Cost MostSaved(Posts street, const Post& beyond) const {
    Cost by_drive = FootOf(street[0]).out, by_stopping_short = 0;
    for (std::size_t i = 1; i < street.size(); ++i) {
      const Cost ahead = street[i - 1].To(street[i]), back = street[i].To(street[i - 1]);
      by_stopping_short = std::max(by_stopping_short - back, by_drive + ahead);
      by_drive = std::max(by_drive - back, FootOf(street[i]).out);
    }
    return std::max(by_drive, by_stopping_short - street.back().RoundTrip(beyond));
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
