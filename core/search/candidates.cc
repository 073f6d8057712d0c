#include "core/search/candidates.h"

#include <compare>
#include <cstdint>
#include <memory>
#include <tuple>
#include <utility>

#include "core/tour/cover.h"

namespace arctour {
namespace {

constexpr Node kNodesPerPoll = 256;

// A candidate brings the arc back with it, if that costs at most half as much again.
bool IsTwoWay(const Graph& graph, Arc arc, Arc back) {
  return 2 * graph.cost(back) <= 3 * graph.cost(arc);
}

// For each node, the few arcs of least rank that it has been offered.
class Shortlists {
 public:
  struct Entry {
    Cost reduced = kInfiniteCost;
    std::uint32_t lot = 0;  // Breaks ties.
    Arc arc = kNoArc;
    auto operator<=>(const Entry&) const = default;
  };

  Shortlists(Node node_count, Node width)
      : width_(width),
        limits_(node_count, kInfiniteCost),
        heaps_(std::size_t{width} * node_count) {}

  bool MayTake(Node node, Cost reduced) const { return reduced <= limits_[node]; }

  void Offer(Node node, const Entry& entry) {
    Entry* const heap = &heaps_[std::size_t{width_} * node];
    if (entry >= heap[0]) return;
    Node place = 0;
    for (Node child = 1; child < width_; child = 2 * child + 1) {
      child += child + 1 < width_ && heap[child + 1] > heap[child] ? 1 : 0;
      if (entry >= heap[child]) break;
      heap[std::exchange(place, child)] = heap[child];
    }
    heap[place] = entry;
    limits_[node] = heap[0].reduced;
  }

  void Mark(std::vector<bool>& chosen) const {
    for (const Entry& entry : heaps_) {
      if (entry.arc != kNoArc) chosen[entry.arc] = true;
    }
  }

 private:
  Node width_;
  std::vector<Cost> limits_;  // The top of each heap.
  std::vector<Entry> heaps_;
};

}  // namespace

std::optional<Candidates> Candidates::Choose(const Graph& full, const Relaxation& relaxation,
                                             std::vector<Node> tour,
                                             std::span<const std::vector<Node>> others, Node width,
                                             Random& random, StopCheck stop) {
  const Node n = full.node_count();
  std::vector<bool> chosen(full.arc_count());
  {
    Shortlists outs(n, std::min(width, n)), ins(n, std::min(width, n));
    const auto salt = static_cast<std::uint32_t>(random.Next());
    for (Node tail = 0; tail < n; ++tail) {
      if (tail % kNodesPerPoll == 0 && stop()) return std::nullopt;
      for (const Arc arc : full.OutArcs(tail)) {
        const Cost reduced = relaxation.reduced[arc];
        const Shortlists::Entry entry = {reduced, (arc ^ salt) * 2654435761U, arc};
        if (outs.MayTake(tail, reduced)) outs.Offer(tail, entry);
        if (ins.MayTake(full.head(arc), reduced)) ins.Offer(full.head(arc), entry);
      }
    }
    outs.Mark(chosen);
    ins.Mark(chosen);
  }
  for (const Arc arc : ArcsOf(full, tour)) chosen[arc] = true;
  for (const std::vector<Node>& other : others) {
    for (const Arc arc : ArcsOf(full, other)) chosen[arc] = true;
  }
  for (Node tail = 0; tail < n; ++tail) {
    if (tail % kNodesPerPoll == 0 && stop()) return std::nullopt;
    for (const Arc arc : full.OutArcs(tail)) {
      if (!chosen[arc]) continue;
      const Arc back = full.Find(full.head(arc), tail);
      if (back != kNoArc && IsTwoWay(full, arc, back)) chosen[back] = true;
    }
  }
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
  std::vector<Cost> depths(n);
  for (const auto& [cut, price] : relaxation.prices.cuts) {
    for (const Border& border : cut->borders) {
      for (const Node node : border.tails) depths[node] += relaxation.FinePrice(price);
    }
  }
  scale_ = relaxation.scale;
  number_.resize(n);
  std::vector<Node> heads;
  std::vector<Arc> first = {0};
  std::vector<Cost> costs;
  for (Node node = 0; node < n; ++node) number_[full_node_[node]] = node;
  std::vector<std::pair<Node, Arc>> row;
  for (const Node tail : full_node_) {
    if (tail % kNodesPerPoll == 0 && stop()) return false;
    row.clear();
    for (const Arc arc : full.OutArcs(tail)) {
      if (chosen[arc]) row.emplace_back(number_[full.head(arc)], arc);
    }
    std::ranges::sort(row);
    rewards.MoveTo(tail);
    for (const auto& [numbered, arc] : row) {
      const Node head = full.head(arc);
      heads.push_back(numbered);
      costs.push_back(full.cost(arc));
      reduced_.push_back(relaxation.reduced[arc]);
      crossing_.push_back(rewards.To(head) + (depths[head] - rewards.depth()) / 2);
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

double Candidates::two_way_share() const {
  const auto two_way = std::ranges::count_if(GivenTour(), [&](Arc arc) {
    return Reverse(arc) != kNoArc && IsTwoWay(graph_, arc, Reverse(arc));
  });
  return static_cast<double>(two_way) / graph_.node_count();
}

std::vector<Arc> Candidates::GivenTour() const {
  const Node n = graph_.node_count();
  std::vector<Arc> arcs(n);
  for (Node tail = 0; tail < n; ++tail) arcs[tail] = graph_.Find(tail, (tail + 1) % n);
  return arcs;
}

std::vector<Arc> Candidates::ArcsOfFull(std::vector<Node> order) const {
  for (Node& node : order) node = number_[node];
  return ArcsOf(graph_, order);
}

std::vector<Node> Candidates::FullOrder(std::span<const Arc> tour) const {
  std::vector<Node> order = OrderOf(graph_, tour);
  for (Node& node : order) node = full_node_[node];
  return order;
}

std::vector<PricedCut> Candidates::Renumbered(std::vector<PricedCut> cuts) const {
  for (PricedCut& priced : cuts) {
    Cut cut = {priced.cut->borders, priced.cut->exits, priced.cut->at_most};
    for (Border& border : cut.borders) {
      for (Node& node : border.tails) node = number_[node];
      for (Node& node : border.other_inside) node = number_[node];
    }
    priced.cut = std::make_shared<Cut>(std::move(cut));
  }
  return cuts;
}

}  // namespace arctour
