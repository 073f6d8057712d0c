#include "core/model/naming.h"

#include <gtest/gtest.h>

namespace arctour {
namespace {

TEST(NamingTest, NumbersNodesAsTheCallerDoes) {
  Problem problem;
  problem.label_offset = 1;
  EXPECT_EQ(NameOf(problem, 0), "node 1");
  EXPECT_EQ(NamesOf(problem, std::vector<Node>{0, 4, 2}), "nodes 1, 5 and 3");
  EXPECT_EQ(NamesOf(problem, std::vector<Node>{0, 1, 2, 3, 4, 5, 6}),
            "nodes 1, 2, 3, 4, 5 and 2 more");
}

TEST(NamingTest, QuotesLabelsAndKeepsThemToOneLine) {
  Problem problem;
  problem.labels = {"St. Mary's", "a\nb", std::string(79, 'x') + "éé"};
  EXPECT_EQ(NamesOf(problem, std::vector<Node>{0, 1}), R"("St. Mary's" and "a\nb")");
  EXPECT_EQ(NameOf(problem, 2), '"' + std::string(79, 'x') + "...\"");
}

}  // namespace
}  // namespace arctour
