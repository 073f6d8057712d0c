// What follows from a problem's rules: one rule for each stop, and times in words.

#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "absl/status/statusor.h"
#include "core/model/problem.h"

namespace arctour {

// One rule for each node that has any, by rising node. InvalidArgument names the first rule that is
// malformed or contradicts another.
absl::StatusOr<std::vector<Rule>> MergedRules(const Problem& problem);

// The node that a route must start at, if there is one.
std::optional<Node> StartOf(const Problem& problem);

// Whether any has a `latest`. If none has, no route can be late.
bool AnyCloses(std::span<const Rule> rules);

// `08:30`, `08:30:15` or `510`, as the rules have their times.
std::string TimeInWords(const Problem& problem, double time);

}  // namespace arctour
