#include "server/solves/admission.h"

#include <algorithm>
#include <string>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/construction/clause_search.h"
#include "core/engine/detours.h"
#include "core/lp/branch_and_cut.h"
#include "core/model/leg_table.h"
#include "core/model/outline.h"
#include "core/model/places.h"
#include "core/model/rules.h"
#include "core/model/validate.h"
#include "core/rules/beam.h"
#include "core/search/flow_rounding.h"

namespace arctour {
namespace {

// What the solver allocates. Higher figures refuse jobs that would have fitted.
constexpr Bytes kPerJob = 256 * kKiB, kPerArc = 56, kPerNode = 200, kPerNodeAndThread = 150;
// The engine's pool of tours: it grows to so many, but to no more than so many nodes in all.
constexpr Bytes kMostTours = 1000, kMostTourNodes = 8'000'000, kPerTourNode = 24;
constexpr Bytes kMostLegs = 4'000'000;  // Between stops; each becomes an arc.
constexpr Bytes kMostMatrixRows = 8192;
// With rules or on a network: the table of all legs at its peak, and the beam search of few stops.
constexpr Bytes kPerTableLeg = 40, kSmallBeam = 20'000'000, kFewStops = 15;
// Where a window closes, each leg also has its time.
constexpr Bytes kPerTimedLeg = 64;

Bytes StopCount(const Problem& problem) {
  if (!problem.stops || problem.stops->all) return problem.node_count;
  return std::min<Bytes>(problem.stops->nodes.size(), problem.node_count);
}

bool NeedsTable(const Problem& problem) { return IsOnNetwork(problem) || !problem.rules.empty(); }

absl::Status CheckLimit(const char* what, std::uint64_t value, std::uint64_t limit,
                        const char* flag) {
  if (value <= limit) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      absl::StrCat(what, " is ", value, ", over the server's limit of ", limit, " (", flag, ")"));
}

}  // namespace

Bytes EstimateJobBytes(const Problem& problem, const Options& options) {
  const Bytes nodes = problem.node_count, arcs = problem.tails.size();
  // A stop that can be reached with either heading counts twice.
  const Bytes visited = StopCount(problem) * (problem.u_turn_cost > 0 ? 2 : 1);
  Bytes bytes = OutlineBytes(problem) + problem.initial_tour.size() * sizeof(Node) + kPerJob +
                arcs * (2 * sizeof(Node) + sizeof(double) + kPerArc) +
                nodes * (kPerNode + options.threads * kPerNodeAndThread);
  const bool has_places = !problem.places.empty();
  if (NeedsTable(problem)) {
    const Bytes rows = std::min<Bytes>(visited, 2 * kMostTableStops);  // More are refused.
    bytes += rows * rows * (AnyCloses(problem.rules) ? kPerTimedLeg : kPerTableLeg) +
             problem.durations.size() * sizeof(double);
  } else if (problem.stops || has_places) {
    bytes += std::min(visited * visited, kMostLegs) * kPerArc;
  }
  if (NeedsAllLegs(problem)) bytes += nodes * nodes * kPerArc;
  if (!problem.rules.empty() || problem.u_turn_cost > 0) {
    bytes += StopCount(problem) < kFewStops ? kSmallBeam : rules::Beam::kMostBytes;
  }
  if (options.algorithm == Algorithm::kAuto) {
    bytes += options.threads * FlowRounding::MostBytes(visited);
    const bool listed = !problem.stops && !has_places, complete = arcs + nodes >= nodes * nodes;
    // The SAT solver is gone before the pool of tours fills. It is needed only where a first tour
    // may be hard to find.
    const bool easy =
        !listed || complete || !problem.rules.empty() || !problem.initial_tour.empty();
    // Stops at one place merge, so many may become few enough for branch and cut.
    const bool cuts = visited <= BranchAndCut::kMostNodes || !listed || 2 * arcs >= nodes * nodes;
    // An open route's gate adds arcs. A complete graph gets detours only if it has barred arcs, and
    // the other terms have room for that.
    const Bytes detours = listed && !complete ? Detours::MostBytes(nodes, arcs + 2 * nodes) : 0;
    const Bytes search = std::min(visited * kMostTours, kMostTourNodes) * kPerTourNode +
                         (cuts ? BranchAndCut::MostBytes(visited) : 0) + detours;
    bytes += std::max(search, easy ? 0 : ClauseSearch::MostBytes(nodes, arcs));
  } else if (options.algorithm != Algorithm::kTsSag) {
    const Bytes rows = std::min(visited, kMostMatrixRows);
    bytes += rows * rows * sizeof(double);
  }
  return bytes;
}

absl::Status Admission::CheckSize(Bytes request_bytes) const {
  return CheckLimit("the request's size in bytes", request_bytes, settings_.max_request_bytes,
                    "--max-request-bytes");
}

absl::Status Admission::TooSlow() const {
  return absl::ResourceExhaustedError(absl::StrCat("the request did not arrive within ",
                                                   settings_.transfer_timeout.count(),
                                                   " s (--transfer-timeout)"));
}

absl::StatusOr<Reservation> Admission::Reserve(Bytes request_bytes) const {
  Reservation memory(budget_);
  absl::Status status = CheckSize(request_bytes);
  if (status.ok()) status = memory.Resize(request_bytes);
  if (!status.ok()) return status;
  return memory;
}

absl::Status Admission::Check(Problem& problem, const Options& options) const {
  if (!problem.network_name.empty() && !problem.network) {
    auto network = networks_.Find(problem.network_name);
    if (!network.ok()) return network.status();
    problem.network = *std::move(network);
  }
  absl::Status status =
      CheckLimit("node_count", problem.node_count, settings_.max_nodes, "--max-nodes");
  status.Update(
      CheckLimit("the number of arcs", problem.tails.size(), settings_.max_arcs, "--max-arcs"));
  if (status.ok()) status = Validate(problem);
  status.Update(Validate(options));
  // A job takes a worker for each of its threads, so this one could never start.
  status.Update(CheckLimit("threads", options.threads, settings_.workers, "--workers"));
  if (!status.ok()) return status;
  return budget_.CouldFit(EstimateJobBytes(problem, options));
}

absl::StatusOr<std::shared_ptr<Job>> Admission::Admit(Problem problem, Options options,
                                                      JobOrigin origin, Reservation memory) const {
  options.threads = std::max(options.threads, 1U);
  absl::Status status = Check(problem, options);
  if (status.ok()) status = memory.Resize(EstimateJobBytes(problem, options));
  if (!status.ok()) return status;
  auto job =
      std::make_shared<Job>(std::move(problem), options, std::move(origin), std::move(memory));
  if (status = pool_.Submit(job); !status.ok()) return status;
  return job;
}

}  // namespace arctour
