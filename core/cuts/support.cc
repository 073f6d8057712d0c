#include "core/cuts/support.h"

#include <numeric>
#include <utility>

#include "core/graph/disjoint_sets.h"

namespace arctour {

Support::Support(Node node_count, std::span<const Edge> edges)
    : first_member_(node_count + 1), members_(node_count) {
  std::iota(first_member_.begin(), first_member_.end(), 0);
  std::iota(members_.begin(), members_.end(), 0);
  Link(node_count, edges);
}

void Support::Link(Node vertex_count, std::span<const Edge> edges) {
  std::vector<Arc> starts(vertex_count + 2);
  for (const Edge& edge : edges) ++starts[edge.one + 2], ++starts[edge.other + 2];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Neighbour> repeated(starts.back());
  for (const auto [one, other, weight] : edges) {
    repeated[starts[one + 1]++] = {other, weight};
    repeated[starts[other + 1]++] = {one, weight};
  }
  std::vector<double> sums(vertex_count);
  first_.reserve(vertex_count + 1);
  neighbours_.reserve(repeated.size());
  edges_.reserve(edges.size());
  degrees_.resize(vertex_count);
  inside_.resize(vertex_count);
  for (Node vertex = 0; vertex < vertex_count; ++vertex) {
    first_.push_back(neighbours_.size());
    const std::span row(repeated.data() + starts[vertex], repeated.data() + starts[vertex + 1]);
    for (const auto [other, weight] : row) sums[other] += weight;
    for (const Neighbour& neighbour : row) {
      const double weight = std::exchange(sums[neighbour.vertex], 0);
      if (weight == 0 || neighbour.vertex == vertex) continue;
      neighbours_.push_back({neighbour.vertex, weight});
      degrees_[vertex] += weight;
      if (vertex < neighbour.vertex) edges_.push_back({vertex, neighbour.vertex, weight});
    }
  }
  first_.push_back(neighbours_.size());
}

NodeSet Support::MembersOf(std::span<const Node> vertices) const {
  NodeSet nodes;
  for (const Node vertex : vertices) {
    nodes.insert(nodes.end(), members_.begin() + first_member_[vertex],
                 members_.begin() + first_member_[vertex + 1]);
  }
  return nodes;
}

double Support::Exits(std::span<const Node> vertices) const {
  for (const Node vertex : vertices) inside_[vertex] = 1;
  double crossing = 0;
  for (const Node vertex : vertices) {
    for (const auto [other, weight] : Around(vertex)) crossing += weight * (1 - inside_[other]);
  }
  for (const Node vertex : vertices) inside_[vertex] = 0;
  return crossing / 2;
}

Support Support::Shrunk(std::span<const Edge> joined) const {
  DisjointSets groups(vertex_count());
  for (const Edge& edge : joined) groups.Merge(edge.one, edge.other);
  std::vector<Node> number(vertex_count());
  Node count = 0;
  for (Node vertex = 0; vertex < vertex_count(); ++vertex) {
    if (groups.Find(vertex) == vertex) number[vertex] = count++;
  }
  Support shrunk;
  std::vector<Node>& first = shrunk.first_member_;
  first.resize(count + 2);
  for (Node vertex = 0; vertex < vertex_count(); ++vertex) {
    number[vertex] = number[groups.Find(vertex)];
    first[number[vertex] + 2] += first_member_[vertex + 1] - first_member_[vertex];
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  shrunk.members_.resize(node_count());
  for (Node vertex = 0; vertex < vertex_count(); ++vertex) {
    for (Node i = first_member_[vertex]; i < first_member_[vertex + 1]; ++i) {
      shrunk.members_[first[number[vertex] + 1]++] = members_[i];
    }
  }
  std::vector<Edge> edges;
  edges.reserve(edges_.size());
  for (const auto [one, other, weight] : edges_) {
    if (number[one] != number[other]) edges.push_back({number[one], number[other], weight});
  }
  shrunk.Link(count, edges);
  return shrunk;
}

}  // namespace arctour
