// Gives branch and cut its turns between the rounds of the search. On a small graph it can finish,
// and gets most of the work once the search has had its chance. On a large one it can only narrow
// the gap, and gets little.

#pragma once

#include <cstddef>
#include <optional>

#include "core/bounds/relaxation.h"
#include "core/engine/scoreboard.h"
#include "core/graph/graph.h"
#include "core/graph/random.h"
#include "core/lp/branch_and_cut.h"
#include "core/search/parts.h"

namespace arctour {

class Cutting {
 public:
  // The graph must outlive this.
  Cutting(const Graph& graph, const Parts& parts)
      : graph_(graph), endgame_bytes_(parts.endgame ? Endgame::BytesFor(graph.node_count()) : 0) {}

  // Takes the turn after a round with a pool of this size. The monitor must hold a tour. Returns
  // better subtour prices than the relaxation's, if it came upon any.
  std::optional<Prices> TakeTurn(std::size_t pool, bool search_gains, const Relaxation& relaxation,
                                 Random& random, Scoreboard& board);

  // Whether the graph is small enough for it to get most of the work.
  bool leads() const;
  bool done() const { return tree_ && tree_->done(); }

 private:
  double Share() const;

  const Graph& graph_;
  std::size_t endgame_bytes_;
  std::optional<BranchAndCut> tree_;
  int idle_rounds_ = 0;   // Since the search last gained.
  double allowance_ = 0;  // The work that it may have done by now.
};

}  // namespace arctour
