// TS-SAG's neighbourhood: the reversals whose arcs all exist, found from the arc list.
//
// For each tour arc a → a', a flag pass picks the partners b → b' for which a → b, a' → b' and
// every reverse arc between a' and b exist; only those are priced. The paper walks the whole tour
// for both steps, O(n²·K) an iteration for K partners an arc. Here the pass walks the arcs out of
// a, and running sums down the table's reverse columns answer for any stretch in O(1): an iteration
// is O(n + m).

#pragma once

#include <vector>

#include "core/graph/graph.h"
#include "core/textbook/neighbourhood.h"

namespace arctour::textbook {

class SparseReversals final : public Neighbourhood {
 public:
  explicit SparseReversals(const Graph& graph);

  void Scan(const TourTable& tour, MoveChoice& choice, Monitor& monitor) override;

 private:
  // Totals over the rows before a given one.
  struct Sums {
    Row one_way_arcs = 0;
    Cost cost_of_turning = 0;  // Reverse costs less costs.
  };
  struct Partner {
    Row row;
    Cost new_arcs_cost;
  };

  void SumColumns(const TourTable& tour);
  // The totals over the rows strictly between a and b, in tour order.
  Sums Between(Row a, Row b) const;
  void FlagPartners(const TourTable& tour, Row a);

  const Graph& graph_;
  std::vector<Sums> sums_;   // One for each row, and last the whole table's.
  std::vector<Arc> arc_to_;  // In a flag pass, the arc from a' to each node; else kNoArc.
  std::vector<Partner> flagged_;
};

}  // namespace arctour::textbook
