// Where every reader puts its arcs, so that limits and the marks of a missing arc mean the same in
// all formats.

#pragma once

#include <cstdint>
#include <limits>

#include "core/formats/input.h"
#include "core/formats/text/read_error.h"

namespace arctour::formats {

inline constexpr double kNoArcCost = std::numeric_limits<double>::infinity();

class ArcSink {
 public:
  ArcSink(const ReadOptions& options, ProblemFile& file)
      : limits_(options.limits), missing_(options.missing.value_or(kNoArcCost)), file_(file) {}

  // Fails with no nodes, or too many.
  void SetNodeCount(std::uint64_t count, std::uint64_t line);

  void Reserve(std::size_t arcs);

  // Adds the arc and returns true, unless its cost marks it as missing. A negative cost fails.
  bool Add(Node tail, Node head, double cost, std::uint64_t line) {
    if (cost == kNoArcCost || cost == missing_) return false;
    if (cost < 0) FailNegative(cost, line);
    Problem& problem = file_.problem;
    CheckLimit(line, problem.costs.size() + 1, limits_.max_arcs, "arcs or more");
    problem.tails.push_back(tail);
    problem.heads.push_back(head);
    problem.costs.push_back(cost);
    return true;
  }

  // The same for a matrix, where the diagonal is no arc, nor is the largest value of a number type.
  bool AddCell(Node row, Node column, double cost, std::uint64_t line) {
    if (row == column || (cost >= std::numeric_limits<std::int32_t>::max() && IsLargest(cost))) {
      return false;
    }
    return Add(row, column, cost, line);
  }

  // Adds the reverse of one arc, or of every arc so far, with the same cost and duration.
  void AddReverse(std::size_t arc);
  void AddReverses();

  // Drops each arc for whose index `unwanted` holds.
  template <typename Unwanted>
  void DropIf(Unwanted unwanted) {
    Problem& problem = file_.problem;
    std::size_t kept = 0;
    for (std::size_t arc = 0; arc < problem.costs.size(); ++arc) {
      if (unwanted(arc)) continue;
      problem.tails[kept] = problem.tails[arc];
      problem.heads[kept] = problem.heads[arc];
      if (!problem.durations.empty()) problem.durations[kept] = problem.durations[arc];
      problem.costs[kept++] = problem.costs[arc];
    }
    KeepFirst(kept);
  }
  void KeepFirst(std::size_t count);

  [[noreturn]] static void FailNegative(double cost, std::uint64_t line);

 private:
  bool IsLargest(double cost);

  ReadLimits limits_;
  double missing_;
  ProblemFile& file_;
  bool noted_largest_ = false;
};

}  // namespace arctour::formats
