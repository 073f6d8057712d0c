// How much cheaper than the best tour through all stops a route can get by skipping some.
//
// The optional stops hang in a tree from the required ones. Each that a route skips could be put
// back just after its parent, for no more than the dearest such detour. It saves only what that
// detour costs more than its skip.

#pragma once

#include "core/graph/stop_check.h"
#include "core/rules/agenda.h"

namespace arctour::rules {

// That tour need not obey the rules. The agenda's missing() if nothing is known. O(n²).
Cost MostSavedBySkips(const Agenda& agenda, StopCheck stop);

}  // namespace arctour::rules
