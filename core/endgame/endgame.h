// Finishes the branches that have few arcs left, by dynamic programming (path_sets.h). It learns
// from each try how few that is, and orders the nodes anew as the tries add up.

#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "core/endgame/margins.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"

namespace arctour {

class Endgame {
 public:
  // The memory that suits so many nodes. More finishes larger branches, but makes a failed try
  // longer.
  static std::size_t BytesFor(std::size_t node_count);

  // With no memory, it reaches no branch.
  explicit Endgame(std::size_t most_bytes);

  // The most arcs for each node that are worth a try. They tell the work better than the gap does,
  // since ties leave many arcs in the narrowest gap.
  double reach() const { return reach_; }

  // Returns what GrowPathSets does.
  std::optional<std::vector<Node>> Play(const Graph& graph, const Margins& margins,
                                        std::uint64_t& work, StopCheck stop);

 private:
  void Reorder(const Graph& graph, const Margins& margins, std::uint64_t& work, StopCheck stop);

  std::size_t most_bytes_;
  double reach_;
  std::vector<Node> order_;
  std::size_t beam_width_ = 0;  // That found it.
  double order_lasts_ = 0;      // For so much more work.
};

}  // namespace arctour
