// The search under rules: which of its parts runs when. docs/rules.md tells how it works.

#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/engine/engine.h"
#include "core/monitor/monitor.h"
#include "core/rules/agenda.h"
#include "core/rules/conflicts.h"

namespace arctour::rules {

using OfferOrder = absl::FunctionRef<void(std::span<const Stop>, Cost)>;
using HearOrder = absl::FunctionRef<void(std::span<const Stop>)>;
// Tells of ever better orders of all stops with no regard to the rules, or of none.
using FindOrders = std::function<void(HearOrder)>;

struct Outcome {
  std::optional<Conflict> conflict;  // The proof that no route exists.
  std::vector<Stop> misfits;         // If no route was found, the stops that stood in the way.
};

// Searches until the monitor stops it. `offer` must give the monitor a route that obeys the rules,
// as its order of stops and its cost. `warm_start` is the order of the monitor's route, if it has
// one. The rules of order must have no cycle. Where windows are few, the search starts from
// `free_orders` too.
Outcome SearchUnderRules(const Agenda& agenda, std::span<const Stop> warm_start,
                         const EngineTask& task, Monitor& monitor, OfferOrder offer,
                         const FindOrders& free_orders = {});

}  // namespace arctour::rules
