// Seeded graphs for tests, and the exact answer for small ones.

#pragma once

#include <algorithm>
#include <array>
#include <cstdlib>
#include <numeric>
#include <vector>

#include "core/graph/graph.h"
#include "core/graph/random.h"

namespace arctour {

inline std::vector<Node> FirstNodes(Node n) {
  std::vector<Node> nodes(n);
  std::iota(nodes.begin(), nodes.end(), 0);
  return nodes;
}

inline std::vector<Node> ShuffledNodes(Node n, Random& random) {
  std::vector<Node> nodes = FirstNodes(n);
  random.Shuffle(nodes);
  return nodes;
}

enum class Family { kOneWay, kTwoWay, kPlane, kTies };

// `degree` arcs or links from each node: to random nodes, or in the plane to the nearest, at about
// their distance. If `planted`, the nodes in order are a tour.
inline Graph TestGraph(Family family, Node n, Node degree, bool planted, Random& random) {
  std::vector<Cost> x(n), y(n), costs;
  for (Node node = 0; node < n; ++node) {
    const Cost cluster = random.Below(3);
    x[node] = random.Below(1000) + 2000 * cluster;
    y[node] = random.Below(1000);
  }
  const auto distance = [&](Node a, Node b) {
    return std::abs(x[a] - x[b]) + std::abs(y[a] - y[b]);
  };
  std::vector<Node> tails, heads, others = FirstNodes(n);
  const auto add_arc = [&](Node tail, Node head) {
    tails.push_back(tail);
    heads.push_back(head);
    if (family == Family::kPlane) {
      costs.push_back(distance(tail, head) + (random.Below(4) == 0 ? random.Below(50) : 0));
    } else {
      costs.push_back(random.Below(family == Family::kTies ? 3 : 1000));
    }
  };
  const auto add = [&](Node tail, Node head) {
    add_arc(tail, head);
    if (family == Family::kTwoWay || family == Family::kPlane) add_arc(head, tail);
  };
  for (Node node = 0; node < n; ++node) {
    if (planted) add(node, (node + 1) % n);
    if (family == Family::kPlane) {
      std::ranges::sort(others, {}, [&](Node other) { return distance(node, other) * n + other; });
    }
    for (Node i = 1; i <= degree; ++i) {
      add(node, family == Family::kPlane ? others[i % n] : random.Below(n));
    }
  }
  return {n, tails, heads, costs};
}

// All legs between doors in clumps. A door has a drive, which may be free, from a point in the
// plane that others may share. Some matrices have detours, which break the triangle inequality.
inline Graph ClumpedMatrix(Node n, Random& random) {
  struct Door {
    Cost x, y, drive;
  };
  std::vector<Door> doors;
  while (doors.size() < n) {
    Door door = {random.Below(1000), random.Below(1000), 0};
    if (!doors.empty() && random.Below(3) != 0) {
      door = doors[random.Below(doors.size())];
      door.x += random.Below(2) == 0 ? 0 : random.Below(20);
    }
    door.drive = random.Below(2) == 0 ? 0 : random.Below(10);
    doors.push_back(door);
  }
  const std::uint64_t salt = random.Next();
  const std::uint32_t longest_detour = std::array{1, 3, 300}[random.Below(3)];
  std::vector<Cost> table;
  for (const Door& from : doors) {
    for (const Door& to : doors) {
      const Cost road = std::abs(from.x - to.x) + std::abs(from.y - to.y);
      Random of_road(salt + ((from.x * 2048 + from.y) * 2048 + to.x) * 2048 + to.y);
      const Cost detour = road == 0 ? 0 : of_road.Below(std::min<Cost>(longest_detour, road));
      table.push_back(&from == &to ? kInfiniteCost : from.drive + road + detour + to.drive);
    }
  }
  return Graph::OfTable(n, table);
}

// All legs between houses along streets: two-way, one-way and dead ends. In some matrices, a leg
// between two junctions may cost more than a way round, or a few legs are off by one.
inline Graph StreetMatrix(Node n, Random& random) {
  struct House {
    Node street, from, to;
    Cost ahead, back;  // From the street's first junction, and back to it.
  };
  constexpr Cost kNoWay = 1'000'000;
  const Node junctions = 1 + random.Below(n / 2);
  const std::uint32_t longest_step = random.Below(2) == 0 ? 3 : 40;
  const std::uint32_t longest_detour = random.Below(3) == 0 ? 30 : 1;
  std::vector<Cost> x(junctions), between;
  for (Cost& one : x) one = random.Below(100);
  for (const Cost& from : x) {
    for (const Cost& to : x) {
      const Cost uphill = std::max<Cost>(to - from, 0) / 2 * 2;
      between.push_back(
          &from == &to ? 0 : std::abs(to - from) + uphill + 2 + random.Below(longest_detour));
    }
  }
  std::vector<House> houses, ends;
  while (houses.size() < n) {
    House house = {static_cast<Node>(ends.size()), random.Below(junctions), random.Below(junctions),
                   0, 0};
    const std::uint32_t kind = random.Below(5);
    const auto step = [&] {
      house.ahead += random.Below(longest_step);
      house.back += kind == 0 ? kNoWay : random.Below(longest_step);
    };
    for (Node count = 1 + random.Below(6); count > 0 && houses.size() < n; --count) {
      step();
      houses.push_back(house);
    }
    step();
    if (kind == 1) house.ahead += kNoWay, house.back += kNoWay;
    ends.push_back(house);
  }
  random.Shuffle(houses);
  const bool slips = random.Below(5) == 0;
  std::vector<Cost> table;
  for (const House& from : houses) {
    for (const House& to : houses) {
      Cost cost = kInfiniteCost;
      if (from.street == to.street) cost = std::max(to.ahead - from.ahead, from.back - to.back);
      for (const auto& [exit, out] :
           {std::pair(from.from, from.back), {from.to, ends[from.street].ahead - from.ahead}}) {
        for (const auto& [entry, in] :
             {std::pair(to.from, to.ahead), {to.to, ends[to.street].back - to.back}}) {
          cost = std::min(cost, out + between[exit * junctions + entry] + in);
        }
      }
      if (slips && cost > 0 && random.Below(n * n) < 2) cost += random.Below(2) == 0 ? 1 : -1;
      table.push_back(&from == &to ? kInfiniteCost : cost);
    }
  }
  return Graph::OfTable(n, table);
}

// Nodes along a line, at these points.
inline Graph LineMatrix(const std::vector<Cost>& points) {
  std::vector<Cost> table;
  for (const Cost& from : points) {
    for (const Cost& to : points)
      table.push_back(&from == &to ? kInfiniteCost : std::abs(from - to));
  }
  return Graph::OfTable(points.size(), table);
}

// Houses stand ten to a street, and no two at one place.
inline Graph HousesInStreets(Cost scale = 1) {
  Random random(1);
  std::vector<std::pair<Cost, Cost>> houses;
  for (int street = 0; street < 30; ++street) {
    const Cost x = random.Below(100'000), y = random.Below(100'000);
    for (int house = 0; house < 10; ++house)
      houses.emplace_back(x + 10 * house, y + random.Below(10));
  }
  std::vector<Cost> table;
  for (const auto& [x, y] : houses) {
    for (const auto& [to_x, to_y] : houses) {
      table.push_back(x == to_x && y == to_y ? kInfiniteCost
                                             : scale * (std::abs(x - to_x) + std::abs(y - to_y)));
    }
  }
  return Graph::OfTable(houses.size(), table);
}

// The graph of the arcs for which keep(tail, arc) holds.
template <typename Keep>
Graph Pruned(const Graph& graph, Keep keep) {
  std::vector<Arc> kept;
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    for (const Arc arc : graph.OutArcs(tail)) {
      if (keep(tail, arc)) kept.push_back(arc);
    }
  }
  return graph.Subgraph(kept);
}

// The graph with a constant added to each node's arcs out, and another to its arcs in.
inline Graph Shifted(const Graph& graph, std::span<const Cost> outs, std::span<const Cost> ins) {
  const Node n = graph.node_count();
  std::vector<Cost> table(std::size_t{n} * n, kInfiniteCost);
  for (Node from = 0; from < n; ++from) {
    for (const Arc arc : graph.OutArcs(from)) {
      table[from * n + graph.head(arc)] = outs[from] + graph.cost(arc) + ins[graph.head(arc)];
    }
  }
  return Graph::OfTable(n, table);
}

inline std::vector<Cost> RandomCosts(Node count, std::uint32_t limit, Random& random) {
  std::vector<Cost> costs(count);
  for (Cost& cost : costs) cost = random.Below(limit);
  return costs;
}

// The graph with every arc that it lacks, at this cost.
inline Graph Filled(const Graph& graph, Cost cost) {
  std::vector<Cost> table;
  for (const Node from : FirstNodes(graph.node_count())) {
    for (const Node to : FirstNodes(graph.node_count())) {
      const Arc arc = graph.Find(from, to);
      table.push_back(from == to ? kInfiniteCost : arc == kNoArc ? cost : graph.cost(arc));
    }
  }
  return Graph::OfTable(graph.node_count(), table);
}

// The graph of an open route, whose ends are free or else the first and the second node.
inline Graph WithGate(const Graph& places, bool free_start, bool free_end) {
  const Node gate = places.node_count();
  std::vector<Cost> table;
  for (Node from = 0; from <= gate; ++from) {
    for (Node to = 0; to <= gate; ++to) {
      if (from == to) {
        table.push_back(kInfiniteCost);
      } else if (from == gate) {
        table.push_back(free_start || to == 0 ? 0 : kInfiniteCost);
      } else if (to == gate) {
        table.push_back(free_end || from == 1 ? 0 : kInfiniteCost);
      } else {
        table.push_back(places.cost(places.Find(from, to)));
      }
    }
  }
  return Graph::OfTable(gate + 1, table);
}

// The graph with free arcs into a node, or else out of it.
inline Graph WithFreeWay(const Graph& graph, Node depot, bool in) {
  const Node n = graph.node_count();
  std::vector<Cost> table(std::size_t{n} * n, kInfiniteCost);
  for (Node from = 0; from < n; ++from) {
    for (const Arc arc : graph.OutArcs(from)) {
      table[from * n + graph.head(arc)] =
          (in ? graph.head(arc) : from) == depot ? 0 : graph.cost(arc);
    }
  }
  return Graph::OfTable(n, table);
}

// A graph of 2 to `most` nodes, of any family, which may have no tour.
inline Graph SmallTestGraph(Node most, Random& random) {
  const auto family = static_cast<Family>(random.Below(4));
  const Node n = 2 + random.Below(most - 1),
             degree = 1 + random.Below(random.Below(2) == 0 ? 3 : n);
  const bool planted = random.Below(2) == 0;
  return TestGraph(family, n, degree, planted, random);
}

// The cost of the cheapest tour, or kInfiniteCost: Held and Karp's dynamic program, O(2^n m).
inline Cost HeldKarp(const Graph& graph) {
  const std::size_t n = graph.node_count(), all = (std::size_t{1} << n) - 1;
  std::vector<Cost> cheapest((all + 1) * n, kInfiniteCost);  // By the nodes entered, and the last.
  cheapest[0] = 0;
  for (std::size_t entered = 0; entered < all; entered += 2) {
    for (Node tail = 0; tail < n; ++tail) {
      if (cheapest[entered * n + tail] == kInfiniteCost) continue;
      for (const Arc arc : graph.OutArcs(tail)) {
        const std::size_t next = entered | std::size_t{1} << graph.head(arc);
        if (next == entered) continue;
        Cost& best = cheapest[next * n + graph.head(arc)];
        best = std::min(best, cheapest[entered * n + tail] + graph.cost(arc));
      }
    }
  }
  return cheapest[all * n];
}

// Whether `order` visits each node once, on real arcs, at this cost.
inline bool IsTour(const Graph& graph, std::vector<Node> order, Cost cost) {
  if (order.size() != graph.node_count() || graph.TourCost(order) != cost) return false;
  std::ranges::sort(order);
  return cost < kInfiniteCost && std::ranges::adjacent_find(order) == order.end();
}

}  // namespace arctour
