// A proof that a graph has no tour.

#pragma once

#include <vector>

#include "core/model/node.h"

namespace arctour {

struct NoTour {
  enum class Cause {
    kNoArcOut,     // `nodes` have no arc out.
    kNoArcIn,      // `nodes` have no arc in.
    kNoWayOut,     // No arc leads from `nodes` to the rest.
    kNoWayIn,      // No arc leads from the rest to `nodes`.
    kTooFewHeads,  // The arcs out of `nodes` all lead to `others`, which are fewer.
    kTooFewTails,  // The arcs into `nodes` all come from `others`, which are fewer.
    kExhausted,    // Every cycle cover falls into several cycles; `nodes` is one such cycle.
  };
  Cause cause;
  std::vector<Node> nodes;
  std::vector<Node> others;
};

}  // namespace arctour
