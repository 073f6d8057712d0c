// A fractional tour at one temperature T: each arc carries the flow exp(-reduced cost / T).
//
// A sweep scales the flows so that one unit leaves and enters each node, and each known cut gets
// its exits. Every such scaling is a change of a price (Sinkhorn's method, with Bregman's for the
// inequalities). Cuts that the flow breaks become known on request.

#pragma once

#include <cstdint>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "absl/functional/function_ref.h"
#include "core/bounds/live_arcs.h"
#include "core/bounds/relaxation.h"
#include "core/cuts/support.h"
#include "core/graph/graph.h"
#include "core/graph/random.h"
#include "core/graph/stop_check.h"

namespace arctour {

class SoftFlow {
 public:
  // No price will move by more than `reach` temperatures.
  SoftFlow(const Graph& graph, const LiveArcs& live, Prices prices, double temperature,
           double reach);

  void Sweep();
  void AddSubtourCuts(StopCheck stop);
  void AddCombs(Random& random, StopCheck stop);

  // These two change the costs, so the prices mean nothing afterwards. The first makes each live
  // arc cheaper by so many temperatures.
  void Discount(absl::FunctionRef<double(Arc)> temperatures);
  // Makes each flow grow in step with itself, a whole one by this share.
  void Sharpen(float growth);

  // Calls visit(arc, flow) for each live arc, in rising order.
  template <typename Visit>
  void ForEachArc(Visit visit) const {
    for (std::size_t i = 0; i < arcs_.size(); ++i) {
      visit(arcs_[i], flows_[slots_[i] / 2][slots_[i] % 2]);
    }
  }
  // In rising order.
  std::vector<Arc> ArcsWithFlow() const;
  // Whether some subtour's price rose as far as it may.
  bool Strained() const;
  // Turns the scalings into prices, and forgets the cuts that need none.
  Prices Finish() &&;

 private:
  // The flow between two nodes, forth and back. A cut scales both alike.
  using Flows = float __attribute__((vector_size(2 * sizeof(float))));
  struct Ends {
    Node one, other;
  };
  struct Neighbour {
    Node node;
    std::uint32_t edge;
  };
  // The edges that cross a cut's borders, once for each border.
  struct Crossing {
    std::size_t end;  // In `crossing_`, where the next begins.
    float wanted;     // The flow both ways: twice the exits.
    float least;      // The scaling at which the cut's price is zero.
    float scaled = 1;
  };

  void ListEdges(const Graph& live, std::span<const double> reduced);
  void Learn(Cut cut);
  void AddCrossing(const PricedCut& priced);
  void ScaleCuts();
  void ScaleNodes();
  // As much of the step as keeps `scaled`, the product of all steps so far, within reach.
  float Limit(float step, float least, float& scaled) const;
  std::vector<Edge> EdgesAbove(float flow) const;

  Prices prices_;
  double temperature_;
  float most_;                        // The most that a price may scale flows.
  std::vector<Arc> arcs_;             // The live arcs...
  std::vector<std::uint32_t> slots_;  // ...and for each, twice its edge, plus 1 if it runs back.
  std::vector<Ends> ends_;            // For each edge.
  std::vector<Flows> flows_;          // For each edge, and last one that carries nothing.
  std::vector<std::uint32_t> first_;  // Where each node's neighbours start.
  std::vector<Neighbour> neighbours_;
  std::vector<float> tail_steps_, head_steps_, head_scaled_;
  std::vector<Crossing> crossings_;  // For each of the prices' cuts.
  std::vector<std::uint32_t> crossing_;
  std::vector<std::uint32_t> marks_;  // The last border that held each node.
  std::uint32_t mark_ = 0;
  absl::flat_hash_set<std::uint64_t> known_;
};

}  // namespace arctour
