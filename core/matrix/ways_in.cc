#include "core/matrix/ways_in.h"

#include <algorithm>

namespace arctour {
namespace {

struct Way {
  Node from = kNoNode;
  Cost cost = Matrix::kMissing;  // Of the last step.
};

bool Serves(const Matrix& matrix, Way way, Node tail, Cost arc) {
  if (way.from == kNoNode) return arc == Matrix::kMissing;
  return tail == way.from || std::min(matrix(tail, way.from) + way.cost, Matrix::kMissing) <= arc;
}

}  // namespace

// A column is slow to read, so all nodes go through the rows together. The cheapest arc into a node
// is its first way in, and the cheapest that this does not serve is the second.
std::optional<std::vector<WaysIn>> FindWaysIn(const Matrix& matrix, Node step, StopCheck stop) {
  const Node n = matrix.size();
  std::vector<Way> first(n), second(n);
  for (Node tail = 0; tail < n; ++tail) {
    if (stop()) return std::nullopt;
    for (Node head = 0; head < n; head += step) {
      if (const Cost arc = matrix(tail, head); arc < first[head].cost) first[head] = {tail, arc};
    }
  }
  for (Node tail = 0; tail < n; ++tail) {
    if (stop()) return std::nullopt;
    for (Node head = 0; head < n; head += step) {
      const Cost arc = matrix(tail, head);
      if (arc < second[head].cost && !Serves(matrix, first[head], tail, arc)) {
        second[head] = {tail, arc};
      }
    }
  }
  std::vector<WaysIn> ways(n, {kNoNode, kNoNode});
  std::vector<Node> unsure;
  for (Node head = 0; head < n; head += step) {
    ways[head] = {first[head].from, second[head].from};
    if (second[head].from != kNoNode) unsure.push_back(head);
  }
  for (Node tail = 0; tail < n; ++tail) {
    if (stop()) return std::nullopt;
    std::erase_if(unsure, [&](Node head) {
      const Cost arc = matrix(tail, head);
      if (Serves(matrix, first[head], tail, arc) || Serves(matrix, second[head], tail, arc))
        return false;
      ways[head] = {kNoNode, kNoNode};
      return true;
    });
  }
  return ways;
}

bool AreWaysOut(const Matrix& matrix, Node node, WaysIn ways, Node free_end) {
  const auto [one, other] = ways;
  const Cost to_one = matrix(node, one), to_other = matrix(node, other);
  for (Node head = 0; head < matrix.size(); ++head) {
    if (head == one || head == other || head == free_end) continue;
    const Cost by_way =
        std::min({to_one + matrix(one, head), to_other + matrix(other, head), Matrix::kMissing});
    if (matrix(node, head) < by_way) return false;
  }
  return true;
}

}  // namespace arctour
