// A tour of a matrix that can price any 3-opt move in O(1), those that reverse a stretch included,
// from running sums of what each arc costs more the other way round. Making a move takes O(n).

#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <vector>

#include "core/graph/graph.h"
#include "core/matrix/matrix.h"

namespace arctour {

// Nodes t₀, t₁, … in pairs of neighbours on the tour. It drops the edges t₀t₁, t₂t₃, … and adds
// t₁t₂, t₃t₄, … and one from the last node to t₀.
struct Exchange {
  std::array<Node, 6> nodes;
  int size;
};

class Ring {
 public:
  // An exchange, worked out. The cuts part the tour into stretches. The one that wraps round the
  // end of the order stays, and the others follow it as listed. Then the whole may be turned round.
  struct Move {
    struct Stretch {
      Node entry, exit;  // Places in the order.
    };
    Node first_cut;  // The last place of the stretch that stays.
    std::array<Stretch, 2> stretches = {};
    int count = 0;
    bool turn = false;
    Cost gain = 0;
  };

  // `order` lists the nodes of the matrix.
  Ring(const Matrix& matrix, std::vector<Node> order);

  const Matrix& matrix() const { return *matrix_; }
  const std::vector<Node>& order() const { return order_; }
  Node size() const { return order_.size(); }
  Cost cost() const { return cost_; }
  // The neighbour ahead or behind, and what the tour pays between the two.
  Node Beside(Node node, bool ahead) const { return order_[Step(places_[node], ahead)]; }
  Cost Leg(Node node, bool ahead) const {
    return legs_[ahead ? places_[node] : Step(places_[node], false)];
  }
  // Whether `node` is on the way from `first` to `last`, both included.
  bool IsBetween(Node first, Node node, Node last) const {
    return places_[node] - places_[first] <= places_[last] - places_[first];  // They wrap alike.
  }
  // A missing arc is costly, but n of them add up without overflow.
  Cost Between(Node tail, Node head) const { return std::min((*matrix_)(tail, head), most_); }

  // Nothing unless the exchange leaves one tour.
  std::optional<Move> Price(const Exchange& exchange) const;
  void Apply(const Move& move);

 private:
  struct Stop {
    Node node;
    Cost leg, skew;  // To the next.
  };

  Node Step(Node place, bool ahead) const {
    return ahead ? (place + 1 == size() ? 0 : place + 1) : (place == 0 ? size() : place) - 1;
  }
  void Measure();

  const Matrix* matrix_;
  Cost most_;
  std::vector<Node> order_;
  std::vector<Node> places_;  // Of each node.
  std::vector<Cost> legs_;    // From each place to the next.
  std::vector<Cost> skews_;   // What the legs before each place, and last all, cost more backwards.
  Cost cost_ = 0;
  std::vector<Stop> laid_;  // Scratch for Apply.
};

}  // namespace arctour
