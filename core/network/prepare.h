// From streets or arcs to a network: sorts the segments, finds the turns, the mainland and the
// zones, and contracts.

#pragma once

#include <memory>

#include "absl/functional/function_ref.h"
#include "core/model/problem.h"
#include "core/network/contents.h"
#include "core/network/network.h"
#include "core/network/turns.h"

namespace arctour::network {

// Hears of the share of the work that is done.
using OnProgress = absl::FunctionRef<void(double)>;

// The draft has its summary, text, points, nodes, and at least one segment. No segment is a loop.
std::shared_ptr<const Network> PrepareStreets(Draft draft, TurnRules rules, OnProgress progress);

// Of a valid problem's arcs, its names, and its coordinates if they are geographic.
std::shared_ptr<const Network> PrepareArcs(const Problem& problem, OnProgress progress,
                                           double seconds_per_cost = 0);

}  // namespace arctour::network
