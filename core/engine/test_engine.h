// Runs of the engine that several tests make.

#pragma once

#include <gtest/gtest.h>

#include <cstdint>

#include "core/engine/engine.h"
#include "core/graph/test_graphs.h"

namespace arctour {

inline StopRules Iterations(std::uint64_t limit) {
  StopRules rules;
  rules.iteration_limit = limit;
  return rules;
}

// The gap that is left after the first round, as a share of the tour's cost less a constant.
inline double FirstGap(const Graph& graph, const Parts& parts = {}, Cost constant = 0) {
  Monitor monitor({});
  EngineTask task;
  task.last_pool = kFirstPool;
  task.parts = parts;
  RunEngine(graph, task, monitor);
  EXPECT_TRUE(IsTour(graph, monitor.best_tour(), monitor.best_cost()));
  return static_cast<double>(monitor.best_cost() - monitor.bound()) /
         static_cast<double>(monitor.best_cost() - constant);
}

// The whole engine must prove the optimum that it proves with only these parts.
inline void ExpectTheSameOptimum(const Graph& graph, const Parts& parts) {
  Monitor with(Iterations(10'000'000)), without(Iterations(10'000'000));
  EngineTask task;
  RunEngine(graph, task, with);
  task.parts = parts;
  RunEngine(graph, task, without);
  EXPECT_TRUE(IsTour(graph, with.best_tour(), without.bound()));
  EXPECT_EQ(with.bound(), without.best_cost());
}

}  // namespace arctour
