// Closes the gap from below: asks whether any tour costs `ceiling` or less, for a ceiling that
// starts at the bound and rises. Each "no" raises the bound, and the first "yes" is an optimum. The
// trees grow so fast that the last one is most of the work.

#pragma once

#include <cstdint>
#include <optional>

#include "core/bounds/branching.h"
#include "core/bounds/relaxation.h"
#include "core/engine/scoreboard.h"
#include "core/graph/graph.h"

namespace arctour {

class Proof {
 public:
  // Both must outlive the proof.
  Proof(const Graph& graph, const Relaxation& relaxation);

  // Goes on for about `work` arcs scanned. The monitor must hold a tour.
  void Advance(std::uint64_t work, Scoreboard& board);

 private:
  Cost CapFor(Cost ceiling) const { return ceiling * relaxation_.scale - relaxation_.fine_bound; }
  void StartTree(const Scoreboard& board);
  void EndTree(Scoreboard& board);

  const Graph& graph_;
  const Relaxation& relaxation_;
  std::optional<Branching> tree_;
  double rise_ = 0.3;            // The next ceiling's step, as a share of the way come so far.
  std::uint64_t last_work_ = 0;  // Of the last tree.
  bool given_up_ = false;        // A tree grew too deep to hold.
};

}  // namespace arctour
