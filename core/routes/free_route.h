// The search of a table's legs with no regard to its rules. Many rules cost nothing: times for
// service, or a working day that is long enough, or skips that are too dear. The engine then finds
// and proves the route far sooner than the search under rules would.

#pragma once

#include <optional>
#include <span>

#include "absl/status/statusor.h"
#include "core/engine/engine.h"
#include "core/graph/no_tour.h"
#include "core/model/leg_table.h"
#include "core/model/options.h"
#include "core/monitor/monitor.h"
#include "core/routes/ends.h"
#include "core/rules/agenda.h"
#include "core/rules/rule_search.h"

namespace arctour {

struct FreeTask {
  const LegTable& table;
  const rules::Agenda& agenda;  // Of the table.
  const Ends& ends;
  EngineTask engine;
  const Options& options;
};

// Searches for as long as each better route obeys the rules, and takes `warm_start` and `offer` as
// SearchUnderRules does. It may also return the proof that no tour exists, but only where there
// are no headings, no skips, and no rules that a route could break.
absl::StatusOr<std::optional<NoTour>> SearchFreely(FreeTask task,
                                                   std::span<const rules::Stop> warm_start,
                                                   Monitor& monitor, rules::OfferOrder offer);

}  // namespace arctour
