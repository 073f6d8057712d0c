#include "core/cuts/minimum_cuts.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace arctour {
namespace {

// Maximum flows by shortest augmenting paths. Edge e is the arcs 2e and 2e + 1.
class Network {
 public:
  Network(Node vertex_count, std::span<const Edge> edges)
      : edges_(edges),
        first_(vertex_count, kNoArc),
        is_sink_(vertex_count),
        seen_in_(vertex_count),
        reached_by_(vertex_count) {
    for (const auto [one, other, weight] : edges) {
      for (const auto& [tail, head] : {std::pair(one, other), std::pair(other, one)}) {
        pipes_.push_back({head, std::exchange(first_[tail], pipes_.size()), weight});
      }
    }
  }

  // Whether flow can get from `source` to a sink; reached() then ends there. If not, it is the
  // source's side.
  bool Search(Node source) {
    reached_.assign(1, source);
    seen_in_[source] = ++search_;
    for (std::size_t i = 0; i < reached_.size(); ++i) {
      for (Arc arc = first_[reached_[i]]; arc != kNoArc; arc = pipes_[arc].next) {
        const Pipe& pipe = pipes_[arc];
        if (pipe.room < kHair || seen_in_[pipe.head] == search_) continue;
        seen_in_[pipe.head] = search_;
        reached_by_[pipe.head] = arc;
        reached_.push_back(pipe.head);
        if (is_sink_[pipe.head] != 0) return true;
      }
    }
    return false;
  }

  // Ends early at `limit`. Below that, reached() is the source's side of a lightest cut.
  double MaximumFlow(Node source, double limit) {
    double flow = 0;
    while (flow < limit && Search(source)) {
      const std::size_t before = used_.size();
      double room = HUGE_VAL;
      const Node end = reached_.back();
      for (Node at = end; at != source; at = pipes_[reached_by_[at] ^ 1].head) {
        used_.push_back(reached_by_[at]);
        room = std::min(room, pipes_[used_.back()].room);
      }
      for (const Arc arc : std::span(used_).subspan(before)) {
        pipes_[arc].room -= room;
        pipes_[arc ^ 1].room += room;
      }
      flow += room;
    }
    for (const Arc arc : used_) pipes_[arc].room = pipes_[arc ^ 1].room = edges_[arc / 2].weight;
    used_.clear();
    return flow;
  }

  // Makes it a sink of all later flows.
  void AddSink(Node vertex) { is_sink_[vertex] = 1; }

  const std::vector<Node>& reached() const { return reached_; }
  bool EverReached(Node vertex) const { return seen_in_[vertex] != 0; }

 private:
  struct Pipe {
    Node head;
    Arc next;  // Out of the same tail.
    double room;
  };

  std::span<const Edge> edges_;
  std::vector<Arc> first_;
  std::vector<Pipe> pipes_;
  std::vector<Arc> used_;  // By the flow under way.
  std::vector<std::uint8_t> is_sink_;
  std::uint32_t search_ = 0;
  std::vector<std::uint32_t> seen_in_;
  std::vector<Arc> reached_by_;
  std::vector<Node> reached_;
};

}  // namespace

void ForSomeLightCuts(Node vertex_count, std::span<const Edge> edges, double limit,
                      absl::FunctionRef<void(std::span<const Node>)> visit, StopCheck stop) {
  Network network(vertex_count, edges);
  for (Node root = 0; root < vertex_count; ++root) {
    if (network.EverReached(root)) continue;
    network.Search(root);
    const std::vector<Node> component = network.reached();
    visit(component);
    for (const Node source : component) {
      if (source % 64 == 0 && stop()) return;
      if (source != root && network.MaximumFlow(source, limit) < limit) {
        visit(network.reached());
      }
      network.AddSink(source);
    }
  }
}

}  // namespace arctour
