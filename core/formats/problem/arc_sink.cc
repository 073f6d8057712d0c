#include "core/formats/problem/arc_sink.h"

#include <algorithm>
#include <utility>

namespace arctour::formats {
namespace {

template <typename... Types>
bool IsLargestOf(double value) {
  return ((value == static_cast<double>(std::numeric_limits<Types>::max())) || ...);
}

}  // namespace

void ArcSink::SetNodeCount(std::uint64_t count, std::uint64_t line) {
  if (count == 0) Fail(line, "the problem has no nodes");
  CheckLimit(line, count, std::min<std::uint64_t>(limits_.max_nodes, kNoNode - 1), "nodes");
  file_.problem.node_count = count;
}

void ArcSink::Reserve(std::size_t arcs) {
  arcs = std::min<std::uint64_t>(arcs, limits_.max_arcs);
  file_.problem.tails.reserve(arcs);
  file_.problem.heads.reserve(arcs);
  file_.problem.costs.reserve(arcs);
}

void ArcSink::AddReverse(std::size_t arc) {
  Problem& problem = file_.problem;
  CheckLimit(0, problem.costs.size() + 1, limits_.max_arcs, "arcs or more");
  problem.tails.push_back(problem.heads[arc]);
  problem.heads.push_back(problem.tails[arc]);
  problem.costs.push_back(problem.costs[arc]);
  if (!problem.durations.empty()) problem.durations.push_back(problem.durations[arc]);
}

void ArcSink::AddReverses() {
  const std::size_t count = file_.problem.costs.size();
  CheckLimit(0, 2 * count, limits_.max_arcs, "arcs, counting both ways");
  Reserve(2 * count);
  for (std::size_t arc = 0; arc < count; ++arc) AddReverse(arc);
}

void ArcSink::KeepFirst(std::size_t count) {
  file_.problem.tails.resize(count);
  file_.problem.heads.resize(count);
  file_.problem.costs.resize(count);
  if (!file_.problem.durations.empty()) file_.problem.durations.resize(count);
}

void ArcSink::FailNegative(double cost, std::uint64_t line) {
  Fail(line, "cost ", cost, " is negative. If it stands for no arc, give --missing=", cost);
}

bool ArcSink::IsLargest(double cost) {
  if (!IsLargestOf<std::int32_t, std::uint32_t, std::int64_t, std::uint64_t, double>(cost)) {
    return false;
  }
  if (!std::exchange(noted_largest_, true)) {
    file_.notes.push_back(Concat("a cell of ", cost, " is read as a missing arc"));
  }
  return true;
}

}  // namespace arctour::formats
