// The arcs that the search may not bring back for now, lest it undo what it just did.

#pragma once

#include <cstdint>
#include <vector>

#include "core/graph/graph.h"

namespace arctour {

class TabuList {
 public:
  explicit TabuList(Arc arc_count) : tabu_(arc_count) {}

  bool Holds(Arc arc) const { return tabu_[arc] != 0; }
  // Whether a move may take `arc`, which may be kNoArc.
  bool Allows(Arc arc) const { return arc != kNoArc && !Holds(arc); }

  void Add(Arc arc) {
    tabu_[arc] = 1;
    arcs_.push_back(arc);
  }

  void Clear() {
    for (const Arc arc : arcs_) tabu_[arc] = 0;
    arcs_.clear();
  }

 private:
  std::vector<std::uint8_t> tabu_;
  std::vector<Arc> arcs_;
};

}  // namespace arctour
