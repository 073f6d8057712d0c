#include "core/search/candidates.h"

#include <algorithm>
#include <tuple>
#include <utility>

#include "core/tour/cover.h"

namespace arctour {
namespace {

std::vector<bool> Choose(const Graph& full, const InArcs& in_arcs, std::span<const Cost> reduced,
                         Node width, Random& random) {
  std::vector<bool> chosen(full.arc_count());
  std::vector<Arc> row;
  const auto choose_from_row = [&] {
    if (row.size() > width) {
      const std::uint32_t salt = random.Next();
      const auto rank = [&](Arc arc) {
        return std::pair(reduced[arc], (arc ^ salt) * 2654435761U);
      };
      std::ranges::partial_sort(row, row.begin() + width, {}, rank);
      row.resize(width);
    }
    for (const Arc arc : row) chosen[arc] = true;
    row.clear();
  };
  for (Node node = 0; node < full.node_count(); ++node) {
    for (const Arc arc : full.OutArcs(node)) row.push_back(arc);
    choose_from_row();
    for (const InArcs::Entry& in : in_arcs[node]) row.push_back(in.arc);
    choose_from_row();
  }
  return chosen;
}

}  // namespace

Candidates::Candidates(const Graph& full, const InArcs& in_arcs, std::span<const Cost> reduced,
                       std::vector<Node> tour, Node width, Random& random)
    : full_node_(std::move(tour)) {
  const Node n = full.node_count();
  std::vector<bool> chosen = Choose(full, in_arcs, reduced, width, random);
  for (const Arc arc : ArcsOf(full, full_node_)) chosen[arc] = true;

  std::vector<Node> number(n), tails, heads;
  std::vector<Cost> costs;
  for (Node node = 0; node < n; ++node) number[full_node_[node]] = node;
  std::vector<std::pair<Node, Arc>> row;
  for (Node tail = 0; tail < n; ++tail) {
    row.clear();
    for (const Arc arc : full.OutArcs(full_node_[tail])) {
      if (chosen[arc]) row.emplace_back(number[full.head(arc)], arc);
    }
    std::ranges::sort(row);
    for (const auto& [head, arc] : row) {
      choices_.push_back({head, static_cast<Arc>(heads.size()), full.cost(arc)});
      tails.push_back(tail);
      heads.push_back(head);
      costs.push_back(full.cost(arc));
      reduced_.push_back(reduced[arc]);
    }
    std::ranges::sort(choices_.end() - row.size(), choices_.end(), {}, [&](const Choice& choice) {
      return std::tuple(reduced_[choice.arc], choice.cost, choice.head);
    });
  }
  graph_ = Graph(n, tails, heads, costs);
  in_arcs_ = InArcs(graph_);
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
