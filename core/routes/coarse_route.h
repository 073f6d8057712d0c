// A head start for many places in clumps, which a shortlist of near legs cannot reorder. The engine
// searches all legs between a few places that stand for the rest. The rest are inserted into its
// route, and take over its prices.

#pragma once

#include <optional>
#include <span>

#include "absl/functional/function_ref.h"
#include "core/bounds/relaxation.h"
#include "core/engine/engine.h"
#include "core/monitor/monitor.h"
#include "core/routes/distances.h"
#include "core/routes/ends.h"
#include "core/routes/shortlist.h"
#include "core/routes/thinning.h"

namespace arctour {

// Whether the places come in clumps, by what a thinning of them has dropped.
bool IsClumped(std::span<const NearLeg> drops, Node place_count);
// The places of the coarse level, or 0 if none would pay. `formula` is whether legs come from one.
Node CoarseLevelSize(std::span<const NearLeg> drops, Node place_count, bool formula);

// `drops` are those of the shortlist's thinning, and `offer` gets routes of all places. Nothing if
// the places are too evenly spread for it to pay, or if stopped.
std::optional<Prices> SearchCoarsely(const Ends& ends, const Shortlist& shortlist,
                                     std::span<const NearLeg> drops, Distances& distances,
                                     EngineTask task,
                                     absl::FunctionRef<void(std::span<const Node>)> offer,
                                     Monitor& monitor);

}  // namespace arctour
