// The steps of a pass over the nodes. Each decides all arcs of one node that are not yet decided.
// The front holds the nodes that have arcs of both kinds, each in a slot of its own.

#pragma once

#include <array>
#include <bit>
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
constexpr std::size_t kSlots = 64;

inline Slots Bit(Slot slot) { return Slots{1} << slot; }

// The slots whose nodes still lack an arc out, and an arc in.
struct Lacks {
  Slots out = 0, in = 0;
  bool operator==(const Lacks&) const = default;
};

// All that the steps to come need to know of a set of paths.
struct PathEnds {
  // Whether a path has just one end at these slots.
  bool AnyPathLeaves(Slots inside) const {
    for (Slots ends = (lacks.out ^ lacks.in) & inside; ends != 0; ends &= ends - 1) {
      if ((Bit(mates[std::countr_zero(ends)]) & inside) == 0) return true;
    }
    return false;
  }
  bool operator==(const PathEnds&) const = default;

  Lacks lacks;
  std::array<Slot, kSlots> mates = {};  // Of each end of a path, the other end; else 0.
};

struct Front {
  // An arc out of a step's node, or into it.
  struct Choice {
    Arc arc;
    Node other;  // Its other end.
    Slot tail, head;
    Cost cost;
    Cost excess;         // Less the deposits of its ends, up to those of this step.
    std::uint64_t luck;  // Breaks ties. It depends on the arc's ends alone.
  };

  // A node that lacks an arc pays at once what the best that it can still get will cost. If none
  // is left, that is more than the room. Each of its arcs is that much cheaper, so a choice's
  // excess may be negative, and a set's may pass the room in the middle of a step.
  struct Deposit {
    Lacks lack;
    Cost excess;
  };

  struct Step {
    Node node;
    std::vector<Choice> outs = {}, ins = {};  // By rising excess.
    std::vector<Deposit> deposits = {};       // Due before the choices are made.
    Slots joining = 0;                        // The nodes that come to the front for it.
    Slots touched = 0;                        // The node, and the other ends of its choices.
    Node to_join = 0;                         // How many nodes come to the front later.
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
