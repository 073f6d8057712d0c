// The least weights from many sources to many targets, with work that follows the stops and not
// the map.
//
// Two searches, up from all sources and up from all targets, pick out the part of the hierarchy
// that matters. Rows are then found sixteen at a time, by one sweep up that part and one sweep down
// (RPHAST: Delling, Goldberg and Werneck, 2011).

#pragma once

#include <span>

#include "absl/functional/function_ref.h"
#include "core/graph/stop_check.h"
#include "core/network/contents.h"
#include "core/network/seed.h"

namespace arctour::network {

enum class Sweeps {
  kStopped,
  kExact,
  kExactWithinLimit,  // A weight above the limit may be too high.
};

// Calls visit(source, its weight to each target) for each source in turn. It is quickest if sources
// that follow each other lie close. Paths that weigh more than `limit` may be overlooked, which
// keeps a round in one town from climbing the hierarchy of a whole country.
Sweeps ForEachRow(const Contents& network, std::span<const Seeds> sources,
                  std::span<const Seeds> targets, Weight limit,
                  absl::FunctionRef<void(std::size_t, std::span<Weight>)> visit, StopCheck stop);

}  // namespace arctour::network
