#include "core/graph/quick_proofs.h"

#include <algorithm>
#include <vector>

#include "core/graph/matching.h"

namespace arctour {
namespace {

using Cause = NoTour::Cause;

template <typename Predicate>
std::vector<Node> NodesWhere(Node node_count, Predicate holds) {
  std::vector<Node> nodes;
  for (Node node = 0; node < node_count; ++node) {
    if (holds(node)) nodes.push_back(node);
  }
  return nodes;
}

// Marks what `start` leads to, where neighbours(node, visit) visits each node one step on. If
// stopped it marks everything, which proves nothing.
template <typename Neighbours>
std::vector<bool> Reached(Node node_count, Node start, Neighbours neighbours,
                          StopCheck stop = kNeverStop) {
  RareCheck stopped(stop);
  std::vector<bool> reached(node_count);
  std::vector<Node> queue = {start};
  reached[start] = true;
  for (std::size_t i = 0; i < queue.size() && queue.size() < node_count; ++i) {
    if (stopped()) return std::vector<bool>(node_count, true);
    neighbours(queue[i], [&](Node next) {
      if (reached[next]) return;
      reached[next] = true;
      queue.push_back(next);
    });
  }
  return reached;
}

// Blames the smaller side of a one-way cut, since that is where a person should look.
std::optional<NoTour> BlameSmallerSide(const std::vector<bool>& reached, Cause if_reached,
                                       Cause if_not) {
  const Node n = reached.size();
  const Node count = std::count(reached.begin(), reached.end(), true);
  if (count == n) return std::nullopt;
  const bool side = count < n - count;
  return NoTour{side ? if_reached : if_not,
                NodesWhere(n, [&](Node node) { return reached[node] == side; }),
                {}};
}

// Hall's theorem: the nodes that alternating paths reach from an unmatched one have, together, one
// neighbour too few. `partner` gives each neighbour's match.
template <typename Neighbours>
NoTour CrowdAround(Node unmatched, const std::vector<Node>& partner, Neighbours neighbours,
                   Cause cause) {
  const Node n = partner.size();
  const std::vector<bool> crowd = Reached(n, unmatched, [&](Node node, auto visit) {
    neighbours(node, [&](Node other) { visit(partner[other]); });
  });
  return {
      cause, NodesWhere(n, [&](Node node) { return crowd[node]; }),
      NodesWhere(n, [&](Node node) { return partner[node] != kNoNode && crowd[partner[node]]; })};
}

Node FirstUnmatched(const std::vector<Node>& partner) {
  return std::find(partner.begin(), partner.end(), kNoNode) - partner.begin();
}

}  // namespace

std::optional<NoTour> FindQuickProof(const Graph& graph, const InArcs& in_arcs, StopCheck stop) {
  const Node n = graph.node_count();
  std::vector<Node> nodes = NodesWhere(n, [&](Node node) { return graph.OutArcs(node).empty(); });
  if (!nodes.empty()) return NoTour{Cause::kNoArcOut, nodes, {}};
  nodes = NodesWhere(n, [&](Node node) { return in_arcs[node].empty(); });
  if (!nodes.empty()) return NoTour{Cause::kNoArcIn, nodes, {}};

  const auto heads = [&](Node tail, auto visit) {
    for (const Arc arc : graph.OutArcs(tail)) visit(graph.head(arc));
  };
  const auto tails = [&](Node head, auto visit) {
    for (const InArcs::Entry& in : in_arcs[head]) visit(in.tail);
  };
  if (auto proof =
          BlameSmallerSide(Reached(n, 0, heads, stop), Cause::kNoWayOut, Cause::kNoWayIn)) {
    return proof;
  }
  if (stop()) return std::nullopt;
  if (auto proof =
          BlameSmallerSide(Reached(n, 0, tails, stop), Cause::kNoWayIn, Cause::kNoWayOut)) {
    return proof;
  }

  const std::optional<Matching> matching = MaximumMatching(graph, stop);
  if (!matching || FirstUnmatched(matching->head_of) == n) return std::nullopt;
  NoTour few_heads =
      CrowdAround(FirstUnmatched(matching->head_of), matching->tail_of, heads, Cause::kTooFewHeads);
  NoTour few_tails =
      CrowdAround(FirstUnmatched(matching->tail_of), matching->head_of, tails, Cause::kTooFewTails);
  return few_heads.nodes.size() <= few_tails.nodes.size() ? few_heads : few_tails;
}

}  // namespace arctour
