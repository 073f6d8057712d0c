// A move of the tabu search: turns a short stretch round, in its place (2-opt) or on its way to
// another (or-opt). On roads, most arcs cost the same both ways.
//
//   a → a' … b → b'                becomes   a → b … a' → b'
//   a → a' … b → b' and c → c'     become    a → b' and c → b … a' → c'

#pragma once

#include <span>
#include <vector>

#include "core/search/candidates.h"
#include "core/search/tabu_list.h"
#include "core/tour/cover.h"

namespace arctour {

class Reversal {
 public:
  Reversal(const Candidates& candidates, const TabuList& tabu);

  // The most gainful reversal of a stretch that follows `a`, as an exchange that is good until the
  // next call. Empty if none gains.
  std::span<const Link> Improve(const Cover& tour, Node a);

 private:
  // Tries each place for the stretch after `a`, which is cut out and turned at a gain of `gain`.
  void TryPlaces(const Cover& tour, Node a, Node b, Node size, Cost gain);

  const Candidates& candidates_;
  const Graph& graph_;
  const TabuList& tabu_;
  std::vector<Link> best_;
  Cost best_gain_ = 0;
  Node best_end_ = kNoNode;  // b.
};

}  // namespace arctour
