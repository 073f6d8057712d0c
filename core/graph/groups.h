// Nodes that some best tour visits in a row. A tour of the groups stands for a tour of the nodes,
// which costs a constant more, at most. The best of each differ by just that constant.

#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "core/graph/graph.h"

namespace arctour {

struct Groups {
  std::vector<std::vector<Node>> members;  // Of each group, in the order of their visits.
  Cost extra_cost = 0;
  // The group that is an open route's gate, if any. The route starts with a group's first member
  // and ends with one, so the group before the gate is visited backwards.
  Node gate = kNoNode;
  // Empty, or for each group the one that serves the other end of its street, if any. A group is
  // visited backwards after its partner.
  std::vector<Node> partners = {};
  // If set, what a tour of the nodes costs. With partners, that may be less than the groups tell.
  std::function<Cost(std::span<const Node>)> cost_of = {};

  std::vector<Node> Firsts() const {
    std::vector<Node> firsts;
    firsts.reserve(members.size());
    for (const std::vector<Node>& group : members) firsts.push_back(group.front());
    return firsts;
  }

  std::vector<Node> Expand(std::span<const Node> tour_of_groups) const {
    std::vector<Node> tour;
    const std::size_t size = tour_of_groups.size();
    for (std::size_t i = 0; i < size; ++i) {
      const std::vector<Node>& group = members[tour_of_groups[i]];
      const Node before = tour_of_groups[(i + size - 1) % size];
      if (tour_of_groups[(i + 1) % size] == gate ||
          (!partners.empty() && partners[tour_of_groups[i]] == before)) {
        tour.insert(tour.end(), group.rbegin(), group.rend());
      } else {
        tour.insert(tour.end(), group.begin(), group.end());
      }
    }
    return tour;
  }

  // The groups in the order in which a tour of the nodes visits their first members.
  std::vector<Node> Shrink(std::span<const Node> tour) const {
    std::vector<Node> led_by(tour.size(), kNoNode), groups;
    for (Node group = 0; group < members.size(); ++group) led_by[members[group].front()] = group;
    for (const Node node : tour) {
      if (led_by[node] != kNoNode) groups.push_back(led_by[node]);
    }
    return groups;
  }
};

struct Merged {
  Groups groups;
  Graph graph;  // Its nodes are the groups.
};

}  // namespace arctour
