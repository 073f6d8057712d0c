#include "server/solves/job.h"

#include <utility>

#include "absl/random/random.h"
#include "absl/strings/str_cat.h"

namespace arctour {

std::string NewJobId() {
  thread_local absl::BitGen random;
  return absl::StrCat(absl::Hex(absl::Uniform<std::uint64_t>(random), absl::kZeroPad16));
}

Bytes BytesOf(const Solution& solution) {
  const std::size_t at_fault = solution.obstacle ? solution.obstacle->nodes.size() : 0;
  Bytes bytes = (solution.tour.size() + solution.path.size() + solution.skipped.size() + at_fault) *
                    sizeof(Node) +
                (solution.leg_costs.size() + solution.arrivals.size() + solution.waits.size()) *
                    sizeof(double);
  if (!solution.trip) return bytes;
  for (const Trip::Waypoint& waypoint : solution.trip->waypoints) {
    bytes += sizeof waypoint + waypoint.street.size() + sizeof(Trip::Leg);
  }
  return bytes + solution.trip->line.x.size() * 2 * sizeof(double);
}

Job::Job(Problem problem, const Options& options, JobOrigin origin, Reservation memory)
    : Watchable(origin.id.empty() ? NewJobId() : origin.id),
      origin_(std::move(origin)),
      options_(options),
      node_count_(problem.node_count),
      arc_count_(problem.tails.size()),
      memory_(std::move(memory)),
      problem_(std::make_shared<const Problem>(std::move(problem))) {}

Job::Job(const Job& ended, JobState last, std::shared_ptr<const Problem> outline)
    : Watchable(ended.id(), std::move(last), ended.history()),
      origin_(ended.origin_),
      options_(ended.options_),
      created_(ended.created_),
      node_count_(ended.node_count_),
      arc_count_(ended.arc_count_),
      problem_(std::move(outline)) {}

std::shared_ptr<const Problem> Job::problem() const {
  const std::lock_guard lock(mutex_);
  return problem_;
}

Bytes Job::DropProblem(const Solution* result) {
  const std::lock_guard lock(mutex_);
  problem_.reset();
  const Bytes before = memory_.bytes();
  // The result, the last improvement, and a message with its encoding on their way to the caller.
  memory_.ShrinkTo(result != nullptr ? 4 * BytesOf(*result) : 0);
  return before - memory_.bytes();
}

}  // namespace arctour
