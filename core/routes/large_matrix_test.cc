#include "core/routes/large_matrix.h"

#include <gtest/gtest.h>

#include "core/graph/test_graphs.h"

namespace arctour {
namespace {

// Doors on a square grid of streets, ten apart, each with its own costs to enter and to leave.
struct GridOfDoors {
  static constexpr Node kSide = 46, kDoors = kSide * kSide;

  GridOfDoors() {
    Random random(1);
    std::vector<Cost> in, out;
    for (Node door = 0; door < kDoors; ++door) {
      optimum += 10 + in.emplace_back(random.Below(5)) + out.emplace_back(random.Below(5));
    }
    for (Cost from = 0; from < kDoors; ++from) {
      for (Cost to = 0; to < kDoors; ++to) {
        const Cost blocks =
            std::abs(from / kSide - to / kSide) + std::abs(from % kSide - to % kSide);
        table.push_back(from == to ? kInfiniteCost : out[from] + 10 * blocks + in[to]);
      }
    }
  }

  std::vector<Cost> table;
  Cost optimum = 0;
};

StopRules UpToIterations(std::uint64_t limit) {
  StopRules rules;
  rules.iteration_limit = limit;
  return rules;
}

TEST(LargeMatrix, ItsShortlistGivesATourAndABoundCloseToTheOptimum) {
  const GridOfDoors grid;
  const Graph graph = Graph::OfTable(GridOfDoors::kDoors, grid.table);
  const std::optional<Matrix> matrix = AsLargeMatrix(graph);
  ASSERT_TRUE(matrix.has_value());
  Monitor monitor(UpToIterations(6000));
  ASSERT_TRUE(SearchLargeMatrix(*matrix, {GridOfDoors::kDoors, false, {}, {}}, {}, monitor).ok());
  EXPECT_TRUE(IsTour(graph, monitor.best_tour(), monitor.best_cost()));
  EXPECT_LT(monitor.best_cost(), grid.optimum + grid.optimum / 50);
  EXPECT_LE(monitor.bound(), grid.optimum);
  EXPECT_GT(monitor.bound(), grid.optimum - grid.optimum / 50);
}

TEST(LargeMatrix, HousesInRowsAreProvenAtOnce) {
  // Seven dead ends leave a square, with houses one apart.
  constexpr Cost kStreets = 7, kHouses = 300, kSize = kStreets * kHouses;
  std::vector<Cost> table;
  for (Cost from = 0; from < kSize; ++from) {
    for (Cost to = 0; to < kSize; ++to) {
      const Cost by_square = from % kHouses + to % kHouses + 2;
      const Cost leg = from / kHouses == to / kHouses ? std::abs(from - to) : by_square;
      table.push_back(from == to ? kInfiniteCost : leg);
    }
  }
  const Graph graph = Graph::OfTable(kSize, table);
  Monitor monitor(UpToIterations(20));
  ASSERT_TRUE(SearchLargeMatrix(*AsLargeMatrix(graph), {kSize, false, {}, {}}, {}, monitor).ok());
  EXPECT_TRUE(IsTour(graph, monitor.best_tour(), 2 * kSize));
  EXPECT_EQ(monitor.bound(), 2 * kSize);
}

TEST(LargeMatrix, IsNoneWithAMissingArcOrAFreeWayBack) {
  GridOfDoors grid;
  const Cost leg = std::exchange(grid.table[1], kInfiniteCost);
  EXPECT_FALSE(AsLargeMatrix(Graph::OfTable(GridOfDoors::kDoors, grid.table)).has_value());
  grid.table[1] = leg;
  for (std::size_t from = 1; from < GridOfDoors::kDoors; ++from)
    grid.table[from * GridOfDoors::kDoors] = 0;
  EXPECT_FALSE(AsLargeMatrix(Graph::OfTable(GridOfDoors::kDoors, grid.table)).has_value());
}

TEST(LargeMatrix, ItsSearchProvesWhatHeldKarpFindsOnClumpsWhateverTheEnds) {
  for (int seed = 0; seed < 1500; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const Graph places = ClumpedMatrix(4 + random.Below(7), random);
    Ends ends = {places.node_count(), seed % 5 != 0, {}, {}};
    if (random.Below(2) == 0) ends.start = 1 + random.Below(2);
    if (ends.open && random.Below(2) == 0) ends.end = 3 * random.Below(2);
    const Graph graph = ends.open ? ends.WithGate(places) : places;
    Monitor monitor(UpToIterations(10'000'000));
    ASSERT_TRUE(SearchLargeMatrix(*Matrix::Of(places), ends, {}, monitor).ok());
    ASSERT_TRUE(IsTour(graph, monitor.best_tour(), HeldKarp(graph)));
    ASSERT_EQ(monitor.bound(), monitor.best_cost());
  }
}

}  // namespace
}  // namespace arctour
