// Finds combs that a fractional tour breaks; tightening.h says what a comb is.
//
// A comb whose teeth are single edges is a blossom. Its handle is a light cut once each edge weighs
// the less of what it adds as a tooth and as none (Letchford, Reinelt and Theis, 2008), so the
// clusters of those weights are tried. A blossom of a shrunk support is a comb of the
// whole, so the support is shrunk step by step, and searched for blossoms after each step.

#pragma once

#include <vector>

#include "core/cuts/cut.h"
#include "core/cuts/support.h"
#include "core/graph/random.h"
#include "core/graph/stop_check.h"

namespace arctour {

// Chance picks what is shrunk, so another call may find other combs.
std::vector<Cut> FindCombs(const Support& support, Random& random, StopCheck stop);

}  // namespace arctour
