#include "core/routes/rule_obstacle.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/str_cat.h"
#include "core/model/naming.h"
#include "core/model/rules.h"

namespace arctour {
namespace {

// A message spells out the rules of this many stops at the most.
constexpr std::size_t kMostSpeltOut = 6;

}  // namespace

Obstacle RuleWording::Explain(const rules::Conflict& conflict) const {
  return {absl::StrCat("no route obeys the rules: ", Cause(conflict)), NodesOf(conflict.stops)};
}

Obstacle RuleWording::OutOfTime(std::span<const rules::Stop> misfits) const {
  const std::vector<Node> nodes = NodesOf(misfits);
  return {absl::StrCat("no route was found in time: the search could not fit ",
                       NamesOf(problem_, nodes),
                       ". Allow more time, relax their rules, or give them a skip_cost."),
          nodes};
}

absl::Status RuleWording::Refuse(std::span<const rules::Stop> order,
                                 const rules::Schedule& schedule) const {
  using Fault = rules::Schedule::Fault;
  const rules::Stop stop = order[schedule.at];
  std::string fault;
  if (schedule.fault == Fault::kOrder) {
    fault = absl::StrCat(Name(stop), " must come after ", Name(schedule.due_first));
    if (stop == schedule.due_first)
      fault = absl::StrCat("the rules of order leave no place for ", Name(stop));
  } else if (schedule.fault == Fault::kLate) {
    fault = absl::StrCat(Name(stop), " is reached after its window closes at ", Latest(stop));
  } else if (schedule.at == 0) {
    fault = absl::StrCat("the route cannot start at ", Name(stop));
  } else {
    fault = absl::StrCat("there is no way from ", Name(order[schedule.at - 1]), " to ", Name(stop));
  }
  return absl::InvalidArgumentError(absl::StrCat("initial_tour: ", fault));
}

std::string RuleWording::Cause(const rules::Conflict& conflict) const {
  using enum rules::Conflict::Cause;
  const std::vector<rules::Stop>& stops = conflict.stops;
  const std::string first = stops.empty() ? "" : Name(stops.front());
  const std::string time = TimeInWords(problem_, agenda_.time_scale().ToCaller(conflict.time));
  const auto not_before = [&](rules::Stop stop) {
    return absl::StrCat(Name(stop), " cannot be reached before ", time,
                        ", and its window closes at ", Latest(stop));
  };
  switch (conflict.cause) {
    case kCycle: {
      std::string cycle =
          absl::StrCat("`after` goes round in a cycle: ", first, " must come before ");
      for (std::size_t i = 1; i < std::min(stops.size(), kMostSpeltOut); ++i) {
        absl::StrAppend(&cycle, Name(stops[i]), ", which must come before ");
      }
      if (stops.size() > kMostSpeltOut)
        absl::StrAppend(&cycle, stops.size() - kMostSpeltOut, " more, and those before ");
      return absl::StrCat(cycle, first, ". Drop one of these rules.");
    }
    case kBeforeStart:
      return absl::StrCat("the route starts at ", Name(agenda_.start()), ", which must come after ",
                          first, ". Drop that rule.");
    case kAfterEnd:
      return absl::StrCat("the route ends at ", Name(agenda_.end()), ", which must come before ",
                          first, ". Drop that rule.");
    case kNoWayThere:
      return absl::StrCat("no way leads from ", Name(agenda_.start()), " to ", first, ".");
    case kNoWayOn:
      return absl::StrCat("no way leads from ", first, " to ", Name(agenda_.end()), ".");
    case kTooFar:
      return absl::StrCat("from ", Name(agenda_.start()), ", ", not_before(stops.front()),
                          ". Start earlier, widen the window, or give the stop a skip_cost.");
    case kEndsTooLate:
      return absl::StrCat("after serving ", NameAndWindow(stops.front()), ", ",
                          not_before(agenda_.end()),
                          ". Widen a window, or give the stop a skip_cost.");
    case kExclusive:
      return Exclusion(stops);
    case kDayTooShort:
      return absl::StrCat("with all stops served, ", not_before(agenda_.end()),
                          ". Allow a longer day, or give stops a skip_cost.");
    case kExhausted:
      break;
  }
  if (stops.empty())
    return "every order of the stops breaks a rule or takes a leg that does not exist.";
  return absl::StrCat(
      "every order of the stops breaks a rule or takes a leg that does not exist. The closest "
      "could not fit ",
      NamesOf(problem_, NodesOf(stops)), ": relax their rules, or give them a skip_cost.");
}

std::string RuleWording::Exclusion(std::span<const rules::Stop> stops) const {
  std::string names, order;
  const std::span<const rules::Stop> shown = stops.first(std::min(stops.size(), kMostSpeltOut));
  for (const rules::Stop stop : shown) {
    if (!names.empty()) names += stop == stops.back() ? " and " : ", ";
    names += NameAndWindow(stop);
    for (const rules::Stop before : shown) {
      if (!rules::Has(agenda_.earlier()[stop], before) || before == agenda_.start() ||
          stop == agenda_.end())
        continue;
      absl::StrAppend(&order, order.empty() ? ", with " : " and ", Name(before), " before ",
                      Name(stop));
    }
  }
  if (shown.size() < stops.size())
    absl::StrAppend(&names, " and ", stops.size() - shown.size(), " more");
  return absl::StrCat("no order serves ",
                      stops.size() == 2  ? "both "
                      : stops.size() > 2 ? "all of "
                                         : "",
                      names, order, ". Relax the rules of one of them, or give it a skip_cost.");
}

std::vector<Node> RuleWording::NodesOf(std::span<const rules::Stop> stops) const {
  std::vector<Node> nodes;
  nodes.reserve(stops.size());
  for (const rules::Stop stop : stops) nodes.push_back(nodes_[PlaceOf(stop)]);
  return nodes;
}

std::string RuleWording::Name(rules::Stop stop) const {
  return NameOf(problem_, nodes_[PlaceOf(stop)]);
}

std::string RuleWording::NameAndWindow(rules::Stop stop) const {
  const Rule& rule = rules_[PlaceOf(stop)];
  if (!rule.earliest)
    return rule.latest ? absl::StrCat(Name(stop), " (by ", Latest(stop), ")") : Name(stop);
  const std::string earliest = TimeInWords(problem_, *rule.earliest);
  return rule.latest ? absl::StrCat(Name(stop), " (", earliest, " to ", Latest(stop), ")")
                     : absl::StrCat(Name(stop), " (from ", earliest, ")");
}

std::string RuleWording::Latest(rules::Stop stop) const {
  return TimeInWords(problem_, rules_[PlaceOf(stop)].latest.value_or(HUGE_VAL));
}

}  // namespace arctour
