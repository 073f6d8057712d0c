// Lists every tour whose terms in a relaxation add up to no more than a cap: branch and bound,
// depth first, on the arcs whose reduced cost alone is within the cap.
//
// A cover with several cycles must lose an arc of each, so a branch is made for each free arc of
// one of them (Carpaneto and Toth, 1980). A cover that leaves a priced set more than once must gain
// an arc inside the set, or pay the price: again a branch for each. Either way a branch costs one
// augmenting path. The stack is explicit, so the search can pause and go on.

#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/bounds/relaxation.h"
#include "core/bounds/residual_assignment.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

class Branching {
 public:
  Branching(const Graph& graph, const Relaxation& relaxation, Cost cap);

  // Explores one more branch. Returns the nodes in order if it came upon a tour.
  std::optional<std::vector<Node>> Step(StopCheck stop);
  bool done() const { return started_ && forks_.empty(); }
  // The cap can only fall.
  void LowerCap(Cost cap) { cap_ = std::min(cap_, cap); }
  Cost cap() const { return cap_; }
  // What the open branches hold, in arcs.
  std::size_t size() const { return links_held_ + assignment_.Now().costs; }
  std::uint64_t work() const { return work_ + assignment_.work(); }

 private:
  struct PricedSet {
    std::vector<Link> inside;  // The arcs with both ends in the set.
    Node size;
    Cost price;
    Node paid = 0;  // The extra exits that the current branch has paid for.
  };
  // What is wrong with a cover: a cycle, or a set with exits that are not paid for.
  struct Flaw {
    std::vector<Link> links;  // The cycle's arcs, to lose; or the set's unused arcs, to gain.
    PricedSet* set = nullptr;
    Node unpaid = 0;
  };
  // Branch i changes links[i] and keeps the earlier ones as they are.
  struct Fork {
    Flaw flaw;
    Cost excess;  // Of the cover that has the flaw.
    ResidualAssignment::Mark mark;
    std::size_t next = 0;
  };

  std::optional<std::vector<Node>> Examine(Cost excess, StopCheck stop);
  void FindCycles();
  void FindUnpaidSets(Cost excess);
  Flaw& MostTellingFlaw(Cost excess, StopCheck stop);
  Cost PriceOfChanging(const Flaw& flaw, Link link, Cost excess);
  void Keep(const Flaw& flaw, Link link);

  Cost cap_;
  bool started_ = false;
  ResidualAssignment assignment_;
  std::vector<PricedSet> sets_;
  std::vector<Fork> forks_;
  std::size_t links_held_ = 0;  // By the forks.
  std::vector<Flaw> flaws_;     // Of the current cover.
  std::vector<std::uint8_t> seen_;
  std::uint64_t work_;
};

}  // namespace arctour
