// Seeded cuts and flows for tests.

#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "core/cuts/cut.h"
#include "core/cuts/flow.h"
#include "core/cuts/tightening.h"
#include "core/graph/random.h"
#include "core/graph/test_graphs.h"

namespace arctour {

inline int Crossings(const Cut& cut, Node tail, Node head) {
  return static_cast<int>(std::ranges::count_if(cut.borders, [&](const Border& border) {
    return std::ranges::count(border.tails, tail) > std::ranges::count(border.inside(), head);
  }));
}

inline int ExitsOf(const Cut& cut, std::span<const Node> tour) {
  int exits = 0;
  for (std::size_t i = 0; i < tour.size(); ++i) {
    exits += Crossings(cut, tour[i], tour[(i + 1) % tour.size()]);
  }
  return exits;
}

// With three teeth, so on six nodes or more.
inline Cut RandomComb(Node n, Random& random) {
  const NodeSet nodes = ShuffledNodes(n, random);
  std::vector<NodeSet> sets = {{nodes.begin(), nodes.begin() + 3}};
  for (int i = 0; i < 3; ++i) sets.push_back({nodes[i], nodes[i + 3]});
  for (const Node node : std::span(nodes).subspan(6)) {
    if (random.Below(2) == 0) sets.front().push_back(node);
    if (random.Below(2) == 0) sets[1 + random.Below(3)].push_back(node);
  }
  return CombOf(std::move(sets), n);
}

// A set, or a comb.
inline Cut RandomCut(Node n, Random& random) {
  if (n >= 6 && random.Below(2) == 0) return RandomComb(n, random);
  NodeSet nodes = ShuffledNodes(n, random);
  nodes.resize(1 + random.Below(n - 1));
  return Cut::Leaving(nodes);
}

// The mean of some cycle covers. Each lists its cycles.
inline Flow MeanOf(Node n, const std::vector<std::vector<NodeSet>>& covers) {
  std::vector<Edge> arcs;
  for (const std::vector<NodeSet>& cover : covers) {
    for (const NodeSet& cycle : cover) {
      for (std::size_t i = 0; i < cycle.size(); ++i) {
        arcs.push_back({cycle[i], cycle[(i + 1) % cycle.size()], 1.0 / covers.size()});
      }
    }
  }
  std::ranges::sort(arcs, {}, &Edge::one);
  return {n, arcs};
}

inline Flow RandomFlow(Node n, Random& random) {
  std::vector<std::vector<NodeSet>> covers(2 + random.Below(2));
  NodeSet nodes = FirstNodes(n);
  for (std::vector<NodeSet>& cover : covers) {
    random.Shuffle(nodes);
    for (Node first = 0; first < n;) {
      Node size = 2 + random.Below(3);
      if (first + size + 1 >= n) size = n - first;
      cover.emplace_back(nodes.begin() + first, nodes.begin() + first + size);
      first += size;
    }
  }
  return MeanOf(n, covers);
}

// Sets to make parity cuts from: the flow's edges, and rows of three and four nodes.
inline std::vector<NodeSet> SmallSets(const Flow& flow) {
  std::vector<NodeSet> sets;
  for (const Edge& edge : flow.support().edges()) sets.push_back({edge.one, edge.other});
  for (Node first = 0; first + 4 < flow.node_count(); ++first) {
    sets.push_back({first, first + 1, first + 2});
    sets.push_back({first, first + 1, first + 2, first + 3});
  }
  return sets;
}

}  // namespace arctour
