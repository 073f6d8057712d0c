// Solve on public instances, from the folder that ARCTOUR_DATA names.

#include <gtest/gtest.h>

#include <cstdlib>
#include <string>

#include "core/formats/read.h"
#include "core/solve.h"

namespace arctour {
namespace {

struct Published {
  const char* file;
  double optimum;
};

void PrintTo(const Published& instance, std::ostream* out) { *out << instance.file; }

class PublicSets : public testing::TestWithParam<Published> {};

TEST_P(PublicSets, ReachThePublishedOptimum) {
  const char* const folder = std::getenv("ARCTOUR_DATA");
  if (folder == nullptr) GTEST_SKIP() << "ARCTOUR_DATA names no folder of public instances";
  const absl::StatusOr<Problem> problem = ReadProblem(std::string(folder) + "/" + GetParam().file);
  ASSERT_TRUE(problem.ok()) << problem.status();
  Options options;
  options.iteration_limit = 2'000'000;
  options.target_cost = GetParam().optimum;
  const absl::StatusOr<Solution> solution = Solve(*problem, options);
  ASSERT_TRUE(solution.ok()) << solution.status();
  EXPECT_EQ(solution->cost, GetParam().optimum);
  EXPECT_LE(solution->lower_bound, GetParam().optimum);
}

// From G. Reinelt's TSPLIB95, and M. Haythorpe's FHCP Challenge Set.
INSTANTIATE_TEST_SUITE_P(Solve, PublicSets,
                         testing::Values(Published{"atsp/ftv170.atsp.gz", 2755},
                                         Published{"atsp/kro124p.atsp.gz", 36230},
                                         Published{"atsp/p43.atsp.gz", 5620},
                                         Published{"atsp/rbg443.atsp.gz", 2720},
                                         Published{"hcp/alb4000.hcp.gz", 4000},
                                         Published{"hcp/fhcp171.hcp.gz", 996}));

}  // namespace
}  // namespace arctour
