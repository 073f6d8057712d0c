#include "client/cli/timetable.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"
#include "core/formats/text/text.h"
#include "core/model/naming.h"
#include "core/model/rules.h"

namespace arctour::cli {

absl::StatusOr<Timetable> KeepRules(const Problem& problem, const std::vector<Node>& tour,
                                    const std::vector<double>& leg_durations) {
  const absl::StatusOr<std::vector<Rule>> rules = MergedRules(problem);
  if (!rules.ok()) return rules.status();
  absl::flat_hash_map<Node, std::size_t> positions;
  for (const Node node : tour) positions.emplace(node, positions.size());

  Timetable timetable;
  std::vector<Rule> served(tour.size());
  for (const Rule& rule : *rules) {
    const auto position = positions.find(rule.node);
    if (position == positions.end()) {
      timetable.skip_costs += rule.skip_cost.value_or(0);
      continue;
    }
    served[position->second] = rule;
    for (const Node before : rule.after) {
      if (!positions.contains(before) || positions[before] < position->second) continue;
      return absl::InvalidArgumentError(formats::Concat(
          NameOf(problem, rule.node), " must come after ", NameOf(problem, before)));
    }
  }

  double time = 0;
  // A closed route comes to its start once more.
  const std::size_t visits = tour.size() + !IsOpen(problem);
  for (std::size_t i = 0; i < visits; ++i) {
    const Rule& rule = served[i % tour.size()];
    time = std::max(time, rule.earliest.value_or(0));
    if (rule.latest && time - *rule.latest > kTimeTolerance * time) {
      return absl::InvalidArgumentError(
          formats::Concat(i < tour.size() ? "the route reaches " : "the route is back at ",
                          NameOf(problem, rule.node), " at ", TimeInWords(problem, time),
                          ", after its latest time, ", TimeInWords(problem, *rule.latest)));
    }
    if (i < tour.size()) timetable.arrivals.push_back(time);
    time += rule.service.value_or(0) + (i < leg_durations.size() ? leg_durations[i] : 0);
  }
  return timetable;
}

}  // namespace arctour::cli
