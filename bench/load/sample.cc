#include "bench/load/sample.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <random>
#include <vector>

namespace arctour {

Problem SampleProblem(std::uint32_t nodes, std::uint32_t links, std::uint32_t seed) {
  std::mt19937 random(seed);
  Problem problem;
  problem.node_count = nodes;
  const auto add = [&](Node tail, Node head) {
    problem.tails.push_back(tail);
    problem.heads.push_back(head);
    problem.costs.push_back(static_cast<double>(1 + random() % 1000));
  };
  for (Node node = 0; node < nodes; ++node) {
    add(node, (node + 1) % nodes);
    for (std::uint32_t link = 0; link < links; ++link) {
      const auto other = static_cast<Node>(random() % nodes);
      add(node, other);
      add(other, node);
    }
  }
  return problem;
}

bool IsSound(const Problem& problem, const Solution& solution) {
  const std::vector<Node>& tour = solution.tour;
  if (tour.size() != problem.node_count) return false;
  std::vector<Node> next(tour.size(), kNoNode);
  for (std::size_t i = 0; i < tour.size(); ++i) {
    if (tour[i] >= next.size() || next[tour[i]] != kNoNode) return false;
    next[tour[i]] = tour[(i + 1) % tour.size()];
  }
  std::vector<double> legs(tour.size(), std::numeric_limits<double>::infinity());
  for (std::size_t arc = 0; arc < problem.tails.size(); ++arc) {
    const Node tail = problem.tails[arc];
    if (next[tail] == problem.heads[arc]) legs[tail] = std::min(legs[tail], problem.costs[arc]);
  }
  return std::accumulate(legs.begin(), legs.end(), 0.0) == solution.cost &&
         solution.lower_bound <= solution.cost;
}

}  // namespace arctour
