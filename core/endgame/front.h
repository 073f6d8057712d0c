// The steps of a pass over the nodes. Each decides all arcs of one node that are not yet decided.
// The front holds the nodes that have arcs of both kinds, each in a slot of its own.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/endgame/margins.h"
#include "core/graph/graph.h"
#include "core/graph/in_arcs.h"

namespace arctour {

using Slot = std::uint8_t;
using Slots = std::uint64_t;  // A bit for each.

inline Slots Bit(Slot slot) { return Slots{1} << slot; }

// The slots whose nodes still lack an arc out, and an arc in.
struct Lacks {
  Slots out = 0, in = 0;
  bool operator==(const Lacks&) const = default;
};

struct Front {
  static constexpr std::size_t kSlots = 64;

  // An arc out of a step's node, or into it.
  struct Choice {
    Arc arc;
    Node other;  // Its other end.
    Slot tail, head;
    Cost cost, excess;
    std::uint64_t luck;  // Breaks ties. It depends on the arc's ends alone.
  };

  struct Step {
    Node node;
    std::vector<Choice> outs = {}, ins = {};  // By rising excess.
    Slots joining = 0;                        // The nodes that come to the front for it.
    Slots touched = 0;                        // The node, and the other ends of its choices.
    Lacks last_chance = {};                   // The nodes that get no such arc after it.
    bool all_joined = false;
  };

  // When a node is at the front, and where.
  struct Stay {
    Node first = kNoNode, last = kNoNode;  // Steps.
    Slot slot = 0;
  };

  // Nothing if it would need too many slots.
  static std::optional<Front> Along(std::span<const Node> order, const Graph& graph,
                                    const Margins& margins);

  InArcs in_arcs;
  std::vector<Step> steps;
  std::vector<Stay> stays;    // Of each node.
  std::vector<Node> decided;  // For each arc, the step.
};

}  // namespace arctour
