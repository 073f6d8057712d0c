// An index for walking a graph against its arcs.

#pragma once

#include <span>
#include <vector>

#include "core/graph/graph.h"

namespace arctour {

// The arcs into each node of a graph. 8 bytes an arc.
class InArcs {
 public:
  struct Entry {
    Node tail;
    Arc arc;
  };

  InArcs() = default;
  // If stopped, the index is unfinished and must not be used.
  explicit InArcs(const Graph& graph, StopCheck stop = kNeverStop);

  std::span<const Entry> operator[](Node head) const {
    return {entries_.data() + first_[head], entries_.data() + first_[head + 1]};
  }

 private:
  std::vector<Arc> first_;
  std::vector<Entry> entries_;
};

}  // namespace arctour
