#include "core/points/points.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>

#include "core/points/all_legs.h"
#include "core/points/point_tree.h"

namespace arctour {
namespace {

using enum Metric;

Problem Of(Metric metric, const std::vector<Point>& points) {
  Problem problem;
  problem.metric = metric;
  for (const auto& [x, y, z] : points) {
    problem.places.push_back(metric == kGreatCircle || metric == kTsplibGeo
                                 ? Place{.latitude = x, .longitude = y}
                                 : Place{.x = x, .y = y, .z = z});
  }
  return problem;
}

double Leg(Metric metric, const Point& a, const Point& b) {
  return Points(Of(metric, {a, b})).OwnCost(0, 1);
}

TEST(PointsTest, TheGreatCircleIsInMetres) {
  EXPECT_EQ(Leg(kGreatCircle, {0, 0}, {0, 1}), 111'195.080);
  EXPECT_EQ(Leg(kGreatCircle, {0, 179.5}, {0, -179.5}), 111'195.080);
  EXPECT_EQ(Leg(kGreatCircle, {90, 0}, {90, 120}), 0);
  EXPECT_NEAR(Leg(kGreatCircle, {90, 0}, {-90, 0}), 180 * 111'195.080, 1);
}

TEST(PointsTest, TsplibsDistancesAreRoundedAsSpecified) {
  EXPECT_EQ(Leg(kTsplibEuc, {}, {1, 1}), 1);
  EXPECT_EQ(Leg(kTsplibEuc, {}, {1.5, 2}), 3);
  EXPECT_EQ(Leg(kTsplibEuc, {}, {2, 3, 6}), 7);
  EXPECT_EQ(Leg(kTsplibCeil, {}, {1, 1}), 2);
  EXPECT_EQ(Leg(kTsplibMan, {}, {3, -4}), 7);
  EXPECT_EQ(Leg(kTsplibMax, {}, {3, -4}), 4);
  EXPECT_EQ(Leg(kTsplibAtt, {}, {30, 40}), 16);
  EXPECT_EQ(Leg(kTsplibGeo, {}, {0, 0.5}), 56);  // Half a degree of the equator is 55.7 km.
}

TEST(PointsTest, APlaneKeepsNineDigitsAtAnySize) {
  EXPECT_EQ(Leg(kEuclidean, {}, {1, 1}), 1.41421356);
  EXPECT_EQ(Leg(kEuclidean, {}, {1e-6, 1e-6}), 1.41421356e-6);
  EXPECT_EQ(Leg(kEuclidean, {}, {1e12, 1e12}), 1.41421356e12);
  EXPECT_EQ(Leg(kEuclidean, {5, 5}, {5, 5}), 0);
}

TEST(PointsTest, NoRouteOverflows) {
  const Points points(Of(kTsplibEuc, {{0, 0}, {1e100, 0}, {-1e100, 0}}));
  EXPECT_LE(4 * points.longest(), kMaxTourCost);
  EXPECT_NEAR(points.OwnCost(1, 2), 2e100, 1e90);
}

// Half of the places are on whole numbers, so that many share a spot or tie.
Problem Scattered(Metric metric, double spread) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> draw(-spread, spread);
  std::vector<Point> points(80);
  for (std::size_t i = 0; i < points.size(); ++i) {
    for (double& value : points[i]) value = i % 2 ? draw(random) : std::round(draw(random));
  }
  return Of(metric, points);
}

// The cheapest first. The reach shrinks as the search goes on.
std::vector<Node> Nearest(const PointTree& tree, Node from, Node count) {
  std::multimap<Cost, Node> nearest;
  tree.Search(from, kInfiniteCost, [&](Node place, Cost cost) {
    nearest.emplace(cost, place);
    if (nearest.size() > count) nearest.erase(std::prev(nearest.end()));
    return nearest.size() < count ? kInfiniteCost : nearest.rbegin()->first - 1;
  });
  std::vector<Node> places;
  places.reserve(nearest.size());
  for (const auto& [cost, place] : nearest) places.push_back(place);
  return places;
}

void CheckSearches(const Points& points, const std::vector<Node>& members) {
  const PointTree tree(points, members);
  for (Node from = 0; from < points.size(); ++from) {
    std::vector<Cost> all, found;
    for (const Node to : members) {
      if (to != from) all.push_back(points.Between(from, to));
    }
    std::ranges::sort(all);
    ASSERT_LE(all.back(), points.longest());
    const auto keep = [&](Node to, Cost cost) {
      EXPECT_EQ(cost, points.Between(to, from));
      found.push_back(cost);
      return all[9];
    };
    for (const Node to : Nearest(tree, from, 6)) found.push_back(points.Between(from, to));
    ASSERT_EQ(found, std::vector(all.begin(), all.begin() + 6));
    found.clear();
    tree.Search(from, all[9], keep);
    std::ranges::sort(found);
    ASSERT_EQ(found, std::vector(all.begin(), std::ranges::upper_bound(all, all[9])));
  }
}

TEST(PointTreeTest, AgreesWithLookingAtEveryPlace) {
  std::vector<Node> all, some;
  for (Node place = 0; place < 80; ++place) {
    all.push_back(place);
    if (place % 3 == 0) some.push_back(place);
  }
  for (const Metric metric : {kGreatCircle, kEuclidean, kTsplibEuc, kTsplibCeil, kTsplibMan,
                              kTsplibMax, kTsplibAtt, kTsplibGeo}) {
    for (const double spread : {0.01, 2.0, 90.0}) {
      SCOPED_TRACE(testing::Message() << static_cast<int>(metric) << " " << spread);
      const Points points(Scattered(metric, spread));
      CheckSearches(points, all);
      CheckSearches(points, some);
    }
  }
}

TEST(PointTreeTest, GivesWhatThereIsOfFewPlaces) {
  const Points points(Of(kEuclidean, {{0, 0}, {1, 0}, {3, 0}}));
  EXPECT_THAT(Nearest(PointTree(points, {}), 2, 5), testing::IsEmpty());
  EXPECT_THAT(Nearest(PointTree(points), 2, 5), testing::ElementsAre(1, 0));
  PointTree(points).Search(2, -1, [](Node place, Cost) {
    ADD_FAILURE() << place;
    return Cost{-1};
  });
}

TEST(AllLegsTest, KeepsNamesAndCosts) {
  Problem problem = Of(kTsplibEuc, {{0, 0}, {3, 4}});
  problem.places[1].name = "Mill";
  problem = *WithAllLegs(problem);
  EXPECT_THAT(problem.costs, testing::ElementsAre(5, 5));
  EXPECT_THAT(problem.labels, testing::ElementsAre("0", "Mill"));
  EXPECT_THAT(problem.coordinates.y, testing::ElementsAre(0, 4));
}

}  // namespace
}  // namespace arctour
