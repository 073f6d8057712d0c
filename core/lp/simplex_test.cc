#include "core/lp/simplex.h"

#include <gtest/gtest.h>

#include "core/cuts/flow.h"
#include "core/cuts/test_cuts.h"
#include "core/graph/test_graphs.h"
#include "core/lp/dual_bound.h"

namespace arctour {
namespace {

// All arcs of a clumped matrix, and cuts that every tour obeys: pairs of near nodes, sets and
// combs.
struct Problem {
  explicit Problem(int seed)
      : random(seed),
        graph(ClumpedMatrix(6 + random.Below(30), random)),
        order(FirstNodes(graph.node_count())),
        program(graph.node_count()) {
    dear = graph.TourCost(order) + 1'000'000;
    for (const Node tail : order) {
      Arc nearest = *graph.OutArcs(tail).begin();
      for (const Arc arc : graph.OutArcs(tail)) {
        program.columns.push_back({tail, graph.head(arc), graph.cost(arc)});
        if (graph.cost(arc) < graph.cost(nearest)) nearest = arc;
      }
      AddRow(Cut::Leaving({tail, graph.head(nearest)}));
      AddRow(RandomCut(graph.node_count(), random));
    }
  }

  void AddRow(Cut cut) { program.rows.push_back({std::make_shared<Cut>(std::move(cut))}); }

  // A flow that obeys the program is optimal if prices prove its cost.
  void ExpectOptimal(const Optimum& optimum) const {
    ASSERT_FALSE(optimum.beaten);
    std::vector<double> out(order.size()), in(order.size());
    double cost = 0;
    for (const auto [tail, head, flow] : optimum.flows) {
      out[tail] += flow;
      in[head] += flow;
      cost += flow * static_cast<double>(graph.cost(graph.Find(tail, head)));
    }
    for (const Node node : order) {
      EXPECT_NEAR(out[node], 1, 1e-4);
      EXPECT_NEAR(in[node], 1, 1e-4);
    }
    const Flow flow(order.size(), optimum.flows);
    for (const Row& row : program.rows) {
      EXPECT_GT((flow.Exits(*row.cut) - row.cut->exits) * (row.cut->at_most ? -1 : 1),
                -row.leeway - 1e-4);
    }
    EXPECT_NEAR(optimum.cost, cost, 0.05);
    EXPECT_GT(BoundByDuals(graph, order, program, optimum.duals, dear).bound, cost - 0.05);
  }

  Random random;
  Graph graph;
  std::vector<Node> order;
  Program program;
  Cost dear;  // Than any flow that matters.
  std::uint64_t work = 0;
};

TEST(Simplex, FindsAFlowAndPricesThatProveEachOtherFromAnyStandings) {
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem(seed);
    if (seed % 2 == 0) {
      const auto any = [&] { return static_cast<Standing>(problem.random.Below(3)); };
      for (Column& column : problem.program.columns) column.standing = any();
      for (Row& row : problem.program.rows) row.standing = any();
      std::ranges::generate(problem.program.degrees, any);
    }
    for (Row& row : problem.program.rows) row.leeway = seed % 3 == 0 ? 0.4F : 0;
    const auto optimum = Simplex(problem.program, problem.dear, problem.work).Solve(kNeverStop);
    ASSERT_TRUE(optimum);
    problem.ExpectOptimal(*optimum);
  }
}

TEST(Simplex, ASavedBasisNeedsNoPivotAndASplitCostsWhatWasEstimated) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem(seed);
    Simplex first(problem.program, problem.dear, problem.work);
    const Optimum optimum = *first.Solve(kNeverStop);
    first.Save(problem.program);
    EXPECT_NEAR(Simplex(problem.program, problem.dear, problem.work).Estimate(0), optimum.cost,
                1e-3);

    // One of the flow's arcs is forbidden.
    const Edge arc = optimum.flows.front();
    const Cut rule = {{{{arc.one}, {arc.other}}}, 1};
    problem.AddRow(rule);
    Simplex tried(problem.program, problem.dear, problem.work);
    tried.Allow(problem.program.rows.size() - 1, 0, 1);
    const Optimum split = *Simplex(problem.program, problem.dear, problem.work).Solve(kNeverStop);
    problem.ExpectOptimal(split);
    EXPECT_LE(tried.Estimate(2), split.cost + 1e-3);
    EXPECT_NEAR(tried.Estimate(10'000), split.cost, 1e-3);
  }
}

TEST(Simplex, PricesRuleOutAProgramThatIsTooDearOrHasNoFlow) {
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem(seed);
    Cost best_tour = problem.dear;
    if (seed % 2 == 0) {
      problem.AddRow(Cut::Leaving({0, 1}, 3));
    } else {
      const Optimum optimum = *Simplex(problem.program, best_tour, problem.work).Solve(kNeverStop);
      best_tour = static_cast<Cost>(optimum.cost);
    }
    const Optimum optimum = *Simplex(problem.program, best_tour, problem.work).Solve(kNeverStop);
    EXPECT_TRUE(optimum.beaten || best_tour == 0);
    EXPECT_EQ(
        BoundByDuals(problem.graph, problem.order, problem.program, optimum.duals, best_tour).bound,
        best_tour);
  }
}

}  // namespace
}  // namespace arctour
