// Builds the contraction hierarchy of a network (Geisberger, Sanders, Schultes and Delling, 2008).
//
// States are taken out one by one. Where the only shortest path between two others led through one,
// a shortcut takes its place. Afterwards, some shortest path between any two states climbs to ever
// later ones, and then descends.
//
// core/roads contracts for a single solve, and saves time by adding every shortcut. This hierarchy
// is stored and searched for ever after, and on a graph of turns that would add far too many. So
// here a *witness search* first looks for another way.
//
// Where the graph grows too dense, contraction ends. The states that are left are the *core*: each
// keeps all of its links to the others.

#pragma once

#include "absl/functional/function_ref.h"
#include "core/network/contents.h"

namespace arctour::network {

// Adds the rows and links for the draft's turns. `weigh` gives the weight of a state's turn, and
// `progress` hears of the share that is done.
void AddHierarchy(absl::FunctionRef<Weight(State, const Turn&)> weigh,
                  absl::FunctionRef<void(double)> progress, Draft& draft);

}  // namespace arctour::network
