#include "core/model/resumption.h"

#include <algorithm>
#include <utility>

namespace arctour {

Resumption::Resumption(const Options& options, std::vector<Node> initial_tour)
    : options_(options), first_tour_(std::move(initial_tour)) {}

Options Resumption::options() const {
  Options left = options_;
  // With no tour to carry over, the earlier work is lost, and does not count.
  if (!has_tour()) return left;
  if (const auto limit = EffectiveTimeLimit(options_)) {
    left.time_limit = std::max(*limit - earlier_.elapsed, Seconds(0));
  }
  if (auto& limit = left.iteration_limit) *limit -= std::min(*limit, earlier_.iterations);
  return left;
}

Progress Resumption::Note(Progress progress) {
  progress.elapsed += earlier_.elapsed;
  progress.iterations += earlier_.iterations;
  progress.lower_bound = std::max(progress.lower_bound, latest_.lower_bound);
  if (has_tour()) progress.cost = std::min(progress.cost.value_or(best_.cost), best_.cost);
  return latest_ = progress;
}

Solution Resumption::Complete(Solution result) {
  // A run with next to no time may end before it has even priced its warm start.
  const bool lost_tour = result.tour.empty() && has_tour();
  const Progress whole = Note({{}, result.lower_bound, result.elapsed, result.iterations});
  if (lost_tour) return GiveUp(result.stop_reason);
  result.lower_bound = whole.lower_bound;
  result.elapsed = whole.elapsed;
  result.iterations = whole.iterations;
  return result;
}

bool Resumption::Offer(Solution solution) {
  solution = Complete(std::move(solution));
  if (solution.tour.empty() || (has_tour() && solution.cost > best_.cost)) return false;
  const bool cheaper = !has_tour() || solution.cost < best_.cost;
  best_ = std::move(solution);
  best_.stop_reason = StopReason::kNone;
  return cheaper;
}

void Resumption::NextRun() {
  if (has_tour()) earlier_ = latest_;
}

Solution Resumption::GiveUp(StopReason reason) const {
  Solution answer = best_;
  answer.lower_bound = latest_.lower_bound;
  answer.elapsed = latest_.elapsed;
  answer.iterations = latest_.iterations;
  answer.stop_reason = reason;
  return answer;
}

}  // namespace arctour
