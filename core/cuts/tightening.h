// A comb is a set of nodes, the handle, and an odd number k ≥ 3 of teeth: sets that share no node,
// each with nodes inside the handle and outside it. A tour leaves the handle and the teeth at least
// (3k + 1) / 2 times in all (Grötschel and Padberg, 1979).
//
// Tightening moves vertices into and out of a comb's sets, one at a time, so that a fractional tour
// leaves them less often. It makes a broken comb of one that is nearly so.

#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/cuts/cut.h"
#include "core/cuts/support.h"

namespace arctour {

// `sets` lists nodes: the handle, then the teeth themselves, however large.
Cut CombOf(std::vector<NodeSet> sets, Node node_count);

class Tightening {
 public:
  // The support must outlive this.
  explicit Tightening(const Support& support);

  // `sets` lists vertices: the handle, then the teeth. Returns the tightened comb, in nodes, if
  // they are a comb and the support breaks it in the end.
  std::optional<Cut> Tighten(std::vector<NodeSet> sets);

 private:
  using SetIndex = std::uint32_t;  // 0 is the handle.

  bool Load(const std::vector<NodeSet>& sets);
  bool Holds(SetIndex set, Node vertex) const {
    return set == 0 ? in_handle_[vertex] != 0 : tooth_[vertex] == set;
  }
  // Makes each move at the set's border that gains, and those that cost nothing if they go the
  // wanted way.
  void Slide(SetIndex set, NodeSet& vertices, bool grow);
  // Moves the vertex across the set's border, unless no comb would be left.
  bool Flip(SetIndex set, Node vertex);

  const Support& support_;
  std::vector<std::uint8_t> in_handle_;
  std::vector<SetIndex> tooth_;  // That holds each vertex, or 0.
  std::vector<Node>
      halves_;  // The vertices of tooth t: outside the handle at 2t, inside at 2t + 1.
  std::vector<Node> queue_;
  std::vector<std::uint8_t> listed_;
};

}  // namespace arctour
