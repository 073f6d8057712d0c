#include "core/search/candidates.h"

#include <tuple>
#include <utility>

#include "core/tour/cover.h"

namespace arctour {
namespace {

constexpr Node kNodesPerPoll = 256;

// Marks the `width` arcs of the row whose reduced cost is least.
void MarkBest(std::vector<Arc>& row, std::span<const Cost> reduced, Node width, std::uint32_t salt,
              std::vector<bool>& chosen) {
  if (row.size() > width) {
    const auto rank = [&](Arc arc) { return std::pair(reduced[arc], (arc ^ salt) * 2654435761U); };
    std::ranges::partial_sort(row, row.begin() + width, {}, rank);
    row.resize(width);
  }
  for (const Arc arc : row) chosen[arc] = true;
  row.clear();
}

}  // namespace

std::optional<Candidates> Candidates::Choose(const Graph& full, const InArcs& in_arcs,
                                             const Relaxation& relaxation, std::vector<Node> tour,
                                             Node width, Random& random, StopCheck stop) {
  std::vector<bool> chosen(full.arc_count());
  std::vector<Arc> row;
  for (Node node = 0; node < full.node_count(); ++node) {
    if (node % kNodesPerPoll == 0 && stop()) return std::nullopt;
    for (const Arc arc : full.OutArcs(node)) row.push_back(arc);
    MarkBest(row, relaxation.reduced, width, random.Next(), chosen);
    for (const InArcs::Entry& in : in_arcs[node]) row.push_back(in.arc);
    MarkBest(row, relaxation.reduced, width, random.Next(), chosen);
  }
  for (const Arc arc : ArcsOf(full, tour)) chosen[arc] = true;
  Candidates candidates;
  candidates.full_node_ = std::move(tour);
  if (!candidates.Renumber(full, relaxation, chosen, stop) || !candidates.Index(stop)) {
    return std::nullopt;
  }
  return candidates;
}

bool Candidates::Renumber(const Graph& full, const Relaxation& relaxation,
                          const std::vector<bool>& chosen, StopCheck stop) {
  const Node n = full.node_count();
  Rewards<Cost> rewards = relaxation.FineRewards(n);
  scale_ = relaxation.scale;
  std::vector<Node> number(n), heads;
  std::vector<Arc> first = {0};
  std::vector<Cost> costs;
  for (Node node = 0; node < n; ++node) number[full_node_[node]] = node;
  std::vector<std::pair<Node, Arc>> row;
  for (const Node tail : full_node_) {
    if (tail % kNodesPerPoll == 0 && stop()) return false;
    row.clear();
    for (const Arc arc : full.OutArcs(tail)) {
      if (chosen[arc]) row.emplace_back(number[full.head(arc)], arc);
    }
    std::ranges::sort(row);
    rewards.SetTail(tail);
    for (const auto& [numbered, arc] : row) {
      const Node head = full.head(arc);
      heads.push_back(numbered);
      costs.push_back(full.cost(arc));
      reduced_.push_back(relaxation.reduced[arc]);
      crossing_.push_back(rewards.To(head) + (rewards.depth(head) - rewards.depth(tail)) / 2);
    }
    first.push_back(heads.size());
  }
  graph_ = Graph(std::move(first), std::move(heads), std::move(costs));
  return true;
}

bool Candidates::Index(StopCheck stop) {
  in_arcs_ = InArcs(graph_);
  choices_.reserve(graph_.arc_count());
  reverse_.reserve(graph_.arc_count());
  for (Node tail = 0; tail < graph_.node_count(); ++tail) {
    if (tail % kNodesPerPoll == 0 && stop()) return false;
    const ArcRange arcs = graph_.OutArcs(tail);
    for (const Arc arc : arcs) {
      choices_.push_back({graph_.head(arc), arc, graph_.cost(arc)});
      reverse_.push_back(graph_.Find(graph_.head(arc), tail));
    }
    std::ranges::sort(choices_.begin() + arcs.front(), choices_.end(), {},
                      [&](const Choice& choice) {
                        return std::tuple(reduced_[choice.arc], choice.cost, choice.head);
                      });
  }
  return true;
}

std::vector<Arc> Candidates::GivenTour() const {
  const Node n = graph_.node_count();
  std::vector<Arc> arcs(n);
  for (Node tail = 0; tail < n; ++tail) arcs[tail] = graph_.Find(tail, (tail + 1) % n);
  return arcs;
}

std::vector<Node> Candidates::FullOrder(std::span<const Arc> tour) const {
  std::vector<Node> order = OrderOf(graph_, tour);
  for (Node& node : order) node = full_node_[node];
  return order;
}

}  // namespace arctour
