// Graphs whose arcs are drawn independently, around a planted tour.

#include <algorithm>

#include "core/generate/dice.h"
#include "core/generate/generate.h"

namespace arctour {
namespace {

using generate::Dice;

constexpr std::uint32_t kDearestArc = 1000;

PlantedProblem PlantTour(Node nodes, Dice& dice) {
  PlantedProblem planted;
  planted.problem.node_count = nodes;
  planted.problem.label_offset = 1;
  planted.planted_tour = dice.Sample(nodes, nodes);
  std::vector<Node>& tour = planted.planted_tour;
  std::rotate(tour.begin(), std::find(tour.begin(), tour.end(), 0), tour.end());
  return planted;
}

void AddArc(Node tail, Node head, Dice& dice, Problem& problem) {
  problem.tails.push_back(tail);
  problem.heads.push_back(head);
  problem.costs.push_back(1 + dice.Below(kDearestArc));
}

}  // namespace

PlantedProblem GenerateOneWay(Node nodes, std::uint32_t degree, std::uint64_t seed) {
  Dice dice(seed);
  PlantedProblem planted = PlantTour(nodes, dice);
  if (nodes < 2) return planted;
  std::vector<Node> next(nodes);
  for (Node i = 0; i < nodes; ++i) {
    next[planted.planted_tour[i]] = planted.planted_tour[(i + 1) % nodes];
  }
  std::vector<Node> taken_by(nodes, kNoNode), heads;
  for (Node tail = 0; tail < nodes; ++tail) {
    heads = {next[tail]};
    taken_by[tail] = taken_by[next[tail]] = tail;
    while (heads.size() < std::min(degree, nodes - 1)) {
      const Node head = dice.Below(nodes);
      if (std::exchange(taken_by[head], tail) != tail) heads.push_back(head);
    }
    // Sorted, so that the order of the arcs does not give the planted tour away.
    std::sort(heads.begin(), heads.end());
    for (const Node head : heads) AddArc(tail, head, dice, planted.problem);
  }
  return planted;
}

PlantedProblem GenerateTwoWay(Node nodes, std::uint32_t degree, std::uint64_t seed) {
  Dice dice(seed);
  PlantedProblem planted = PlantTour(nodes, dice);
  if (nodes < 2) return planted;
  std::vector<std::pair<Node, Node>> arcs;
  const auto link = [&](Node a, Node b) {
    if (a != b) arcs.insert(arcs.end(), {{a, b}, {b, a}});
  };
  for (Node i = 0; i < nodes; ++i) {
    link(planted.planted_tour[i], planted.planted_tour[(i + 1) % nodes]);
  }
  const std::uint64_t links = std::uint64_t{nodes} * std::min(degree, nodes - 1) / 2;
  for (std::uint64_t i = nodes; i < links; ++i) {
    const Node a = dice.Below(nodes);
    link(a, dice.Below(nodes));
  }
  std::sort(arcs.begin(), arcs.end());
  arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
  for (const auto& [tail, head] : arcs) AddArc(tail, head, dice, planted.problem);
  return planted;
}

}  // namespace arctour
