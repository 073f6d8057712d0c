// A cycle cover: each node has one arc out and one arc in. A tour is a cover of one cycle.
//
// It says in O(1) which cycle a node is on and how far along, and exchanges k arcs in about
// O(k √n). For that the nodes lie in one array, cut into pieces that each run along a cycle. An
// exchange cuts a few more pieces and numbers the pieces anew, not the nodes; when the pieces have
// grown too many, the array is laid out again.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/graph/graph.h"

namespace arctour {

// A tail's new arc. In an exchange, the new heads are the old heads in another order.
struct Link {
  Node tail;
  Arc arc;
};

class Cover {
 public:
  // `arcs` holds each tail's arc. The graph must outlive the cover.
  Cover(const Graph& graph, std::vector<Arc> arcs);

  Node node_count() const { return arcs_.size(); }
  const std::vector<Arc>& arcs() const { return arcs_; }
  Arc arc(Node tail) const { return arcs_[tail]; }
  Node next(Node node) const { return next_[node]; }
  Node previous(Node node) const { return previous_[node]; }
  Cost cost() const { return cost_; }

  Node cycle_count() const { return cycle_count_; }
  // A cycle is named by one of its nodes, until an exchange touches it.
  Node cycle(Node node) const { return pieces_[seats_[node].piece].cycle; }
  Node cycle_size(Node node) const { return sizes_[cycle(node)]; }
  // Counts along the node's cycle, from 0.
  Node rank(Node node) const { return seats_[node].place + pieces_[seats_[node].piece].shift; }
  // How many arcs lead from one node of a tour to another.
  Node Steps(Node from, Node to) const {
    const Node steps = rank(to) - rank(from);
    return steps + (steps >= node_count() ? node_count() : 0);  // It wrapped below zero.
  }

  // How many more cycles there would be after an exchange in which each link takes the head of the
  // next, and the last that of the first. O(k log k).
  int CyclesAdded(std::span<const Link> exchange) const;
  void Apply(std::span<const Link> exchange);

 private:
  struct Seat {
    Node place;  // In `order_`.
    std::uint32_t piece;
  };
  struct Piece {
    Node begin, end;  // Its places.
    Node cycle;
    Node shift;  // From place to rank, modulo 2^32.
  };
  struct Cut {
    std::uint64_t key;  // Cycle, then rank.
    std::uint32_t link;
  };

  void LayOut();
  void CutAfter(Node node);
  // Calls visit(piece) for each piece of the cycle, starting with the one that holds `node`.
  template <typename Visit>
  void ForEachPiece(Node node, Visit visit);

  const Graph* graph_;
  std::vector<Arc> arcs_;
  std::vector<Node> next_, previous_;
  Cost cost_ = 0;
  Node cycle_count_ = 0;
  std::vector<Node> order_;
  std::vector<Seat> seats_;
  std::vector<Piece> pieces_;
  std::vector<Node> sizes_;        // By the cycle's name.
  std::size_t pieces_walked_ = 0;  // Since the last lay-out.
  mutable std::vector<Cut> cuts_;  // Scratch for CyclesAdded.
  mutable std::vector<std::uint32_t> next_link_;
};

// The nodes of a tour in order, from node 0, given each tail's arc.
std::vector<Node> OrderOf(const Graph& graph, std::span<const Arc> arcs);
// Each tail's arc, given a tour of the graph in order.
std::vector<Arc> ArcsOf(const Graph& graph, std::span<const Node> order);

}  // namespace arctour
