// A fractional tour with its directions forgotten: an edge weighs the flow between its ends, both
// ways together. Every node's edges weigh 2, and those that cross a set twice its exits. So each
// rule of the symmetric problem holds here.
//
// A support can be shrunk. Its vertices then stand for sets of nodes.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/cuts/cut.h"
#include "core/graph/graph.h"

namespace arctour {

// Weights closer than this count as equal.
inline constexpr double kHair = 1e-6;

struct Edge {
  Node one, other;
  double weight;
};

class Support {
 public:
  struct Neighbour {
    Node vertex;
    double weight;
  };

  // Edges with the same ends are added up.
  Support(Node node_count, std::span<const Edge> edges);

  Node node_count() const { return members_.size(); }
  Node vertex_count() const { return degrees_.size(); }
  // Each once, from its lower end.
  const std::vector<Edge>& edges() const { return edges_; }
  std::span<const Neighbour> Around(Node vertex) const {
    return {neighbours_.data() + first_[vertex], neighbours_.data() + first_[vertex + 1]};
  }
  // The weight of a vertex's edges.
  double degree(Node vertex) const { return degrees_[vertex]; }
  // The weight of the edges that would leave the two ends, were they one.
  double DegreeOfBoth(const Edge& edge) const {
    return degrees_[edge.one] + degrees_[edge.other] - 2 * edge.weight;
  }

  // The nodes that these vertices stand for.
  NodeSet MembersOf(std::span<const Node> vertices) const;
  // Those, or all the others if they are fewer.
  NodeSet NodesOf(std::span<const Node> vertices) const {
    return SmallerSide(MembersOf(vertices), node_count());
  }
  // How often the flow leaves a set of vertices.
  double Exits(std::span<const Node> vertices) const;

  // Makes one vertex of the ends of each edge.
  Support Shrunk(std::span<const Edge> joined) const;

 private:
  Support() = default;
  void Link(Node vertex_count, std::span<const Edge> edges);

  std::vector<Edge> edges_;
  std::vector<Arc> first_;  // Where each vertex's neighbours start.
  std::vector<Neighbour> neighbours_;
  std::vector<double> degrees_;
  std::vector<Node> first_member_;  // Where each vertex's nodes start.
  std::vector<Node> members_;
  mutable std::vector<std::uint8_t> inside_;  // Scratch for Exits.
};

}  // namespace arctour
