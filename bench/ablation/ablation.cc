// What each part of the engine adds: solves each file without one part at a time, and prints a
// table of the mean cost over the best tour of all the runs, and of the mean proven gap.
//
//   build/bin/ablation SECONDS SEEDS FILE...
//
// The files must all have rules, or all have none.

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "absl/strings/numbers.h"
#include "core/costs/scaled_graph.h"
#include "core/engine/engine.h"
#include "core/formats/read.h"
#include "core/routes/leg_sources.h"
#include "core/routes/visit_table.h"

namespace arctour {
namespace {

struct Variant {
  const char* name;
  bool Parts::* without;
};

constexpr Variant kVariants[] = {{"nothing", nullptr},
                                 {"twins", &Parts::twins},
                                 {"streets", &Parts::streets},
                                 {"stems", &Parts::stems},
                                 {"levels", &Parts::levels},
                                 {"the sprint", &Parts::sprint},
                                 {"subtour prices", &Parts::subtour_prices},
                                 {"districts", &Parts::districts},
                                 {"branching on the assignment", &Parts::proof},
                                 {"branch and cut", &Parts::branch_and_cut},
                                 {"its endgame", &Parts::endgame},
                                 {"ejection chains", &Parts::ejection_chains},
                                 {"double bridges", &Parts::double_bridges},
                                 {"the tabu list", &Parts::tabu_list},
                                 {"the elite pool", &Parts::elite_pool},
                                 {"founders", &Parts::founders},
                                 {"rounding", &Parts::rounding},
                                 {"arc counts", &Parts::arc_counts},
                                 {"reversals", &Parts::reversals}};

constexpr Variant kRuleVariants[] = {{"nothing", nullptr},
                                     {"the tabu list", &Parts::tabu_list},
                                     {"the elite pool", &Parts::elite_pool},
                                     {"the beam", &Parts::beam}};

std::span<const Variant> VariantsFor(const Problem& problem) {
  if (problem.rules.empty()) return kVariants;
  return kRuleVariants;
}

void Search(const Problem& problem, const EngineTask& task, double seconds, Cost& cost,
            Cost& bound) {
  std::optional<ScaledGraph> scaled;
  if (problem.rules.empty()) scaled = ScaleGraph(problem, HUGE_VAL, Monitor({}));
  StopRules rules;
  rules.time_limit = Seconds(seconds);
  Monitor monitor(rules);
  if (scaled) {
    RunEngine(scaled->graph, task, monitor);
  } else {
    Options options;
    options.seed = task.seed;
    FormulateTable(problem, *LegSourceOf(problem), HUGE_VAL, kNeverStop, task.parts)
        ->formulation->Search({}, options, monitor)
        .IgnoreError();
  }
  cost = monitor.best_cost();
  bound = std::min(monitor.bound(), cost);
}

void PrintHeader(const Problem& problem) {
  std::printf("| %% over the best (%% proven gap), without |");
  for (const Variant& variant : VariantsFor(problem)) std::printf(" %s |", variant.name);
  std::printf("\n|---|");
  for (std::size_t i = 0; i < VariantsFor(problem).size(); ++i) std::printf("---|");
  std::printf("\n");
}

void PrintRow(const std::string& name, const Problem& problem, double seconds, int seeds) {
  struct Mean {
    double cost = 0, gap = 0;
  };
  std::vector<Mean> means(VariantsFor(problem).size());
  Cost best = kInfiniteCost;
  // The variants take turns, so that a change in the machine's speed falls on all of them.
  for (int seed = 1; seed <= seeds; ++seed) {
    for (std::size_t i = 0; const Variant& variant : VariantsFor(problem)) {
      Mean& mean = means[i++];
      EngineTask task;
      task.seed = seed;
      if (variant.without != nullptr) task.parts.*variant.without = false;
      Cost cost = 0, bound = 0;
      Search(problem, task, seconds, cost, bound);
      best = std::min(best, cost);
      mean.cost += static_cast<double>(cost) / seeds;
      mean.gap += (1 - static_cast<double>(bound) / static_cast<double>(cost)) / seeds;
    }
  }
  std::printf("| %s |", name.c_str());
  for (const Mean& mean : means) {
    const double over = std::max(0.0, mean.cost / static_cast<double>(best) - 1);
    std::printf(" %.3f (%.2f) |", 100 * over, 100 * mean.gap);
  }
  std::printf("\n");
  std::fflush(stdout);
}

int Main(const std::vector<std::string>& arguments) {
  double seconds = 0;
  int seeds = 0;
  if (arguments.size() < 3 || !absl::SimpleAtod(arguments[0], &seconds) ||
      !absl::SimpleAtoi(arguments[1], &seeds) || seconds <= 0 || seeds <= 0) {
    std::fprintf(stderr, "usage: ablation SECONDS SEEDS FILE...\n");
    return 2;
  }
  for (const std::string& path : std::span(arguments).subspan(2)) {
    const absl::StatusOr<Problem> problem = ReadProblem(path);
    if (!problem.ok() || problem->node_count < 2) {
      const std::string why = problem.ok() ? path + " has one node" : problem.status().ToString();
      std::fprintf(stderr, "%s\n", why.c_str());
      return 2;
    }
    const std::string file = std::filesystem::path(path).filename();
    if (&path == &arguments[2]) PrintHeader(*problem);
    PrintRow(file.substr(0, file.find('.')), *problem, seconds, seeds);
  }
  return 0;
}

}  // namespace
}  // namespace arctour

int main(int argc, char** argv) { return arctour::Main({argv + 1, argv + argc}); }
