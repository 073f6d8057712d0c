// The cheapest cycle cover, kept cheapest while arcs are forbidden and forced, with a way back.
//
// It starts from a cover whose arcs cost zero, in a graph with no negative cost. When a tail loses
// its arc, one shortest augmenting path mends the cover. The path is sought from both ends, which
// in a random graph touches about √n nodes, and node prices keep the costs from going negative.

#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "core/graph/frontier.h"
#include "core/graph/graph.h"
#include "core/graph/in_arcs.h"
#include "core/tour/cover.h"

namespace arctour {

class ResidualAssignment {
 public:
  // A moment to go back to.
  struct Mark {
    std::size_t costs, indices;
  };

  ResidualAssignment(Graph graph, std::vector<Arc> cover);

  const Graph& graph() const { return graph_; }
  const std::vector<Arc>& cover() const { return cover_; }
  Node next(Node tail) const { return next_[tail]; }
  bool forced(Node tail) const { return forced_[tail] != kNoArc; }
  bool allowed(Link link) const {
    return forbidden_[link.arc] == 0 && (!forced(link.tail) || forced_[link.tail] == link.arc);
  }
  // The least that taking the arc adds to the cover's cost.
  Cost reduced(Link link) const {
    return graph_.cost(link.arc) - tail_prices_[link.tail] - head_prices_[graph_.head(link.arc)];
  }
  // Arcs scanned so far.
  std::uint64_t work() const { return work_; }

  void Forbid(Link link) { Set(forbidden_[link.arc], 1); }
  void Force(Link link) { Set(forced_[link.tail], link.arc); }
  // What it would add to move `tail` to an allowed arc: kInfiniteCost if that is more than `limit`.
  Cost PriceOfMending(Node tail, Cost limit);
  // Makes the move that was just priced, which must not have been infinite.
  void Mend();

  Mark Now() const { return {cost_trail_.size(), index_trail_.size()}; }
  void GoBack(Mark mark);

 private:
  void Set(Cost& place, Cost value) {
    cost_trail_.emplace_back(&place, std::exchange(place, value));
  }
  void Set(std::uint32_t& place, std::uint32_t value) {
    index_trail_.emplace_back(&place, std::exchange(place, value));
  }
  void GrowForward();
  void GrowBackward();
  void Meet(Node before, Arc arc, Node after, Cost length);

  Graph graph_;
  InArcs in_arcs_;
  std::vector<Arc> cover_, forced_;
  std::vector<Node> next_, previous_;
  std::vector<std::uint32_t> forbidden_;
  std::vector<Cost> tail_prices_, head_prices_;
  std::vector<std::pair<Cost*, Cost>> cost_trail_;
  std::vector<std::pair<std::uint32_t*, std::uint32_t>> index_trail_;

  // The searches name an arc of the cover by its head, and start from the arc into `root_`.
  Frontier forward_, backward_;
  Node root_ = kNoNode;
  struct Meeting {
    Cost length;
    Node before;
    Arc arc;
    Node after;
  } best_ = {};
  std::vector<Link> links_;
  std::uint64_t work_ = 0;
};

}  // namespace arctour
