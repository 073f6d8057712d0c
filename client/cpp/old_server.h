// A server from before rules and networks ignores those fields. It would solve another problem than
// the one that was sent, so nothing that it answers is passed on.

#pragma once

#include "absl/status/status.h"
#include "absl/strings/str_cat.h"
#include "core/model/problem.h"
#include "core/model/solution.h"

namespace arctour {

// "networks" or "rules" if the problem needs a server that knows them, and otherwise null.
inline const char* NewerFeatureOf(const Problem& problem) {
  return IsOnNetwork(problem) ? "networks" : problem.rules.empty() ? nullptr : "rules";
}

inline absl::Status TooOldFor(const char* feature) {
  return absl::UnimplementedError(
      absl::StrCat("the server is too old to know ", feature, ": upgrade arctour-server"));
}

// Whether an answer to a problem with rules was found without them. Any server may end a job that
// never ran, and then its answer claims nothing.
inline bool IgnoresRules(const Solution& solution) {
  const StopReason reason = solution.stop_reason;
  const bool claims_nothing = solution.status == Status::kNoTourFound &&
                              (reason == StopReason::kCancelled ||
                               reason == StopReason::kShutdown || reason == StopReason::kDeadline);
  return !solution.with_rules && !claims_nothing;
}

}  // namespace arctour
