#include "core/routes/stretches.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

namespace arctour {
namespace {

class StretchFinder {
 public:
  StretchFinder(const Graph& roads, const Graph& reversed, const Junctions& junctions)
      : roads_(roads),
        reversed_(reversed),
        junctions_(junctions),
        junction_at_(roads.node_count(), kNoNode),
        passed_(roads.node_count()) {
    for (Node junction = 0; const Foot& foot : junctions.feet) junction_at_[foot.node] = junction++;
    for (const std::optional<Node> end : {junctions.ends.start, junctions.ends.end}) {
      if (end) passed_[junctions.nodes[*end]] = true;
    }
  }

  // The stretch through a node, unless it has been found before.
  std::optional<Stretch> Through(Node node) {
    const std::optional<Sides> sides = SidesOf(node);
    if (!sides) return std::nullopt;
    passed_[node] = true;
    Stretch stretch = {{node}, sides->two_way};
    Extend(stretch, sides->behind);
    std::ranges::reverse(stretch.nodes);
    Extend(stretch, sides->ahead);
    AddPosts(stretch);
    return stretch;
  }

 private:
  struct Sides {
    Node behind, ahead;
    bool two_way;
  };

  // Goes on from the stretch's last node to the first that lies beyond it.
  void Extend(Stretch& stretch, Node next) {
    for (auto sides = SidesOf(next); sides && sides->two_way == stretch.two_way;
         sides = SidesOf(next)) {
      const Node from = stretch.nodes.back();
      passed_[stretch.nodes.emplace_back(next)] = true;
      next = sides->behind == from ? sides->ahead : sides->behind;
    }
    stretch.nodes.push_back(next);
  }

  void AddPosts(Stretch& stretch) const {
    const std::vector<Node>& nodes = stretch.nodes;
    Post post = stretch.posts.emplace_back();
    while (++post.index < nodes.size()) {
      const Node from = nodes[post.index - 1], to = nodes[post.index];
      post.ahead += roads_.cost(roads_.Find(from, to));
      if (stretch.two_way) post.back += roads_.cost(roads_.Find(to, from));
      const bool beyond = post.index + 1 == nodes.size();
      post.junction = beyond ? kNoNode : junction_at_[to];
      post.drive = post.junction == kNoNode ? 0 : junctions_.feet[post.junction].out;
      if (beyond || post.junction != kNoNode) stretch.posts.push_back(post);
    }
  }

  // Nothing unless the node lies between two others, and no stretch has it yet.
  std::optional<Sides> SidesOf(Node node) const {
    if (passed_[node]) return std::nullopt;
    const std::array<Node, 3> outs = Neighbours(roads_, node), ins = Neighbours(reversed_, node);
    if (outs[0] == kNoNode || ins[0] == kNoNode) return std::nullopt;
    if (outs == ins && outs[1] != kNoNode && outs[2] == kNoNode)
      return Sides{ins[0], outs[1], true};
    if (outs != ins && outs[1] == kNoNode && ins[1] == kNoNode)
      return Sides{ins[0], outs[0], false};
    return std::nullopt;
  }

  // The first three that lie in no dead end.
  std::array<Node, 3> Neighbours(const Graph& graph, Node node) const {
    std::array<Node, 3> found = {kNoNode, kNoNode, kNoNode};
    std::size_t count = 0;
    for (const Arc arc : graph.OutArcs(node)) {
      if (!junctions_.in_dead_end[graph.head(arc)]) found[count++] = graph.head(arc);
      if (count == found.size()) break;
    }
    return found;
  }

  const Graph& roads_;
  const Graph& reversed_;
  const Junctions& junctions_;
  std::vector<Node> junction_at_;
  std::vector<bool> passed_;  // The route's ends are, from the start.
};

}  // namespace

std::vector<Stretch> FindStretches(const Graph& roads, const Graph& reversed,
                                   const Junctions& junctions) {
  StretchFinder finder(roads, reversed, junctions);
  std::vector<Stretch> stretches;
  for (const Foot& foot : junctions.feet) {
    std::optional<Stretch> stretch = finder.Through(foot.node);
    if (stretch && stretch->posts.size() >= 4) stretches.push_back(*std::move(stretch));
  }
  return stretches;
}

}  // namespace arctour
