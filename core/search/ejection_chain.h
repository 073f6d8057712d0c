// The main move of the tabu search: a chain of stretch swaps, none of which reverses an arc.
//
// Dropping one arc of the tour leaves a path from `root` to `end`. A step takes two new arcs and
// drops two, and leaves a path from the same root to a new end:
//
//   root … b → b' … c → c' … end   becomes   root … b → c' … end → b' … c
//
// Wherever the arc from the end back to the root exists, the chain could close into a tour. One
// step and a close is the stretch swap, or or-3opt. The path is never built: a node's place on it
// is its rank in the tour, moved by each step in turn.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/graph/random.h"
#include "core/search/candidates.h"
#include "core/search/tabu_list.h"
#include "core/tour/cover.h"

namespace arctour {

class EjectionChain {
 public:
  EjectionChain(const Candidates& candidates, const TabuList& tabu);

  // The most gainful chain found that starts by dropping the arc out of `tail`, as an exchange that
  // is good until the next call. Empty if none gains.
  std::span<const Link> Improve(const Cover& tour, Node tail);
  // A random chain from `tail`, whatever it costs. Empty if it fails to close.
  std::span<const Link> Kick(const Cover& tour, Node tail, Random& random);

 private:
  struct Step {
    Link end_link, b_link;  // The two new arcs.
    Node b_place, c_place;  // On the path before the step.
    Node c;                 // The new end.
    Cost gain;              // Dropped less added, over the whole chain, which is still open.
  };

  void Start(const Cover& tour, Node tail);
  Node Place(Node node) const;
  // Whether the arc into `head` is still the tour's own. A chain never drops an arc that it added.
  bool Untouched(Node head) const { return touched_in_[head] != chain_; }
  // Calls visit(step) for each step from the end that keeps the chain's gain above `floor`.
  template <typename Visit>
  void ForEachStep(Cost floor, Visit visit);
  // Notes the chain as the best if, after `step`, it closes with more gain than any before.
  void TryClosing(const Step& step);
  void Take(const Step& step);

  const Candidates& candidates_;
  const Graph& graph_;
  const TabuList& tabu_;
  const Cover* tour_ = nullptr;
  Node root_ = kNoNode, root_rank_ = 0, end_ = kNoNode;
  Cost gain_ = 0;
  std::vector<Step> steps_;
  std::uint64_t chain_ = 0;                // Counts the chains.
  std::vector<std::uint64_t> touched_in_;  // For each head, the last chain that changed its arc in.
  std::vector<Arc> arc_to_root_;           // For each tail, or kNoArc.
  std::vector<Link> best_;
  Cost best_gain_ = 0;
};

}  // namespace arctour
