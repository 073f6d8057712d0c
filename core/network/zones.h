// Keeps through traffic out of streets that are for local traffic only.
//
// Each local state gets a twin. The original may be left for a public street, but not entered from
// one; the twin may be entered, but not left. So every path runs
//
//   local … local → public … public → twin … twin
//
// and needs no penalty that would spoil its cost. A public street that can only be reached through
// local ones counts as local, so whatever could be reached still can.

#pragma once

#include <vector>

#include "core/network/components.h"
#include "core/network/contents.h"

namespace arctour::network {

// `components` are of all the draft's turns, and `metres` is by state.
void SeparateZones(const Components& components, const std::vector<float>& metres, Draft& draft);

}  // namespace arctour::network
