// Nodes that some best tour visits in a row. A tour of the groups stands for a tour of the nodes,
// which costs a constant more, at most, and any discount that it got. No tour of the nodes costs
// less than the best of the groups and that constant.

#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

#include "core/graph/graph.h"

namespace arctour {

// How a group lies in a street.
struct Frontage {
  // The group that serves the street's other end, if any. A group is visited backwards after it.
  Node partner = kNoNode;
  bool one_way = false;  // Then it is never visited backwards.
  Cost discount = 0;     // A route that ends with the group may cost this much more than is told.
};

struct Groups {
  std::vector<std::vector<Node>> members;  // Of each group, in the order of their visits.
  Cost extra_cost = 0;
  // The group that is an open route's gate, if any. The route starts with a group's first member
  // and ends with one, so the group before the gate is visited backwards.
  Node gate = kNoNode;
  std::vector<Frontage> frontages = {};  // Of each group, if there are streets.
  // If set, what a tour of the nodes costs. With partners, that may be less than the groups tell.
  std::function<Cost(std::span<const Node>)> cost_of = {};

  std::vector<Node> Firsts() const {
    std::vector<Node> firsts;
    firsts.reserve(members.size());
    for (const std::vector<Node>& group : members) firsts.push_back(group.front());
    return firsts;
  }

  Frontage FrontageOf(Node group) const {
    return group < frontages.size() ? frontages[group] : Frontage();
  }

  // The group before the gate, if the tour has one.
  Node Last(std::span<const Node> tour_of_groups) const {
    const auto found = std::ranges::find(tour_of_groups, gate);
    if (found == tour_of_groups.end()) return kNoNode;
    return found == tour_of_groups.begin() ? tour_of_groups.back() : found[-1];
  }

  std::vector<Node> Expand(std::span<const Node> tour_of_groups) const {
    std::vector<Node> tour;
    const std::size_t size = tour_of_groups.size();
    for (std::size_t i = 0; i < size; ++i) {
      const std::vector<Node>& group = members[tour_of_groups[i]];
      const Frontage frontage = FrontageOf(tour_of_groups[i]);
      if (tour_of_groups[(i + size - 1) % size] == frontage.partner ||
          (tour_of_groups[(i + 1) % size] == gate && !frontage.one_way)) {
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
