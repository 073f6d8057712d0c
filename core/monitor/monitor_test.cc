#include "core/monitor/monitor.h"

#include <gtest/gtest.h>

#include <thread>

namespace arctour {
namespace {

const std::vector<Node> kTour = {0, 1, 2}, kOtherTour = {0, 2, 1};

StopReason ReasonOf(Monitor& monitor) {
  const bool stopped = monitor.ShouldStop();
  EXPECT_EQ(stopped, monitor.stop_reason() != StopReason::kNone);
  return monitor.stop_reason();
}

TEST(MonitorTest, KeepsOnlyAStrictlyCheaperTourAndAHigherBound) {
  Monitor monitor({});
  monitor.OfferTour(kTour, 10);
  monitor.OfferTour(kOtherTour, 10);
  EXPECT_EQ(monitor.best_tour(), kTour);
  monitor.OfferTour(kOtherTour, 9);
  EXPECT_EQ(monitor.best_tour(), kOtherTour);
  monitor.RaiseBound(8);
  monitor.RaiseBound(7);
  EXPECT_EQ(monitor.bound(), 8);
  EXPECT_EQ(ReasonOf(monitor), StopReason::kNone);
  monitor.RaiseBound(9);
  EXPECT_EQ(ReasonOf(monitor), StopReason::kProven);
}

TEST(MonitorTest, StopsAtTheTargetCost) {
  StopRules rules;
  rules.target_cost = 10;
  Monitor monitor(rules);
  monitor.OfferTour(kTour, 11);
  EXPECT_EQ(ReasonOf(monitor), StopReason::kNone);
  monitor.OfferTour(kTour, 10);
  EXPECT_EQ(ReasonOf(monitor), StopReason::kTargetCost);
}

TEST(MonitorTest, StopsAtTheTargetGap) {
  StopRules rules;
  rules.target_gap = 0.25;
  Monitor monitor(rules);
  monitor.OfferTour(kTour, 100);
  monitor.RaiseBound(74);
  EXPECT_EQ(ReasonOf(monitor), StopReason::kNone);
  monitor.RaiseBound(75);
  EXPECT_EQ(ReasonOf(monitor), StopReason::kTargetGap);
}

TEST(MonitorTest, TheIterationLimitWaitsForATour) {
  StopRules rules;
  rules.iteration_limit = 5;
  Monitor monitor(rules);
  monitor.CountIterations(3);
  EXPECT_EQ(monitor.iterations_left(), 2);
  monitor.CountIterations(3);
  EXPECT_EQ(monitor.iterations_left(), 0);
  EXPECT_EQ(ReasonOf(monitor), StopReason::kNone);
  monitor.OfferTour(kTour, 10);
  EXPECT_EQ(ReasonOf(monitor), StopReason::kIterationLimit);
}

TEST(MonitorTest, TheStallLimitWaitsForATour) {
  StopRules rules;
  rules.stall_limit = Seconds(0);
  Monitor monitor(rules);
  EXPECT_EQ(ReasonOf(monitor), StopReason::kNone);
  monitor.OfferTour(kTour, 10);
  EXPECT_EQ(ReasonOf(monitor), StopReason::kStalled);
}

TEST(MonitorTest, TheTimeLimitRunsFromTheStartGiven) {
  StopRules rules;
  rules.time_limit = std::chrono::hours(1);
  EXPECT_FALSE(Monitor(rules).Interrupted());
  rules.start -= std::chrono::hours(1);
  Monitor monitor(rules);
  EXPECT_TRUE(monitor.Interrupted());
  EXPECT_EQ(ReasonOf(monitor), StopReason::kTimeLimit);
}

TEST(MonitorTest, TheFirstReasonToStopStands) {
  std::stop_source source;
  StopRules rules;
  rules.cancel = source.get_token();
  Monitor monitor(rules);
  source.request_stop();
  EXPECT_TRUE(monitor.Interrupted());
  EXPECT_EQ(ReasonOf(monitor), StopReason::kCancelled);
  monitor.Stop(StopReason::kNoMove);
  EXPECT_EQ(ReasonOf(monitor), StopReason::kCancelled);
}

TEST(MonitorTest, APartWithADiscountSettlesAloneAndNamesItsStreet) {
  const Groups groups = {.members = {{0, 1}, {3, 2}, {4}},
                         .extra_cost = 100,
                         .gate = 2,
                         .frontages = {{.partner = 1, .discount = 5}, {.partner = 0}}};
  StopRules rules;
  rules.until_settled = true;
  Monitor whole(rules), part(&whole, &groups);
  part.OfferTour(kOtherTour, 20);
  EXPECT_EQ(whole.best_cost(), 125);
  EXPECT_EQ(part.DiscountedStreet(), std::vector<Node>({0, 1, 3, 2}));
  part.Settle();
  EXPECT_TRUE(part.ShouldStop());
  EXPECT_FALSE(whole.ShouldStop());

  Monitor again(&whole, &groups);
  again.OfferTour(kTour, 22);
  EXPECT_EQ(whole.best_cost(), 122);
  EXPECT_TRUE(again.DiscountedStreet().empty());
  again.Settle();
  EXPECT_EQ(ReasonOf(whole), StopReason::kSettled);
}

TEST(MonitorTest, APauseDoesNotEndTheSolve) {
  Monitor monitor({});
  monitor.CountIterations(5);
  monitor.PauseAfter(2);
  EXPECT_FALSE(monitor.ShouldStop());
  monitor.CountIterations(2);
  EXPECT_TRUE(monitor.ShouldStop());
  monitor.Resume();
  EXPECT_EQ(ReasonOf(monitor), StopReason::kNone);
}

TEST(MonitorTest, PassesTheFirstTourOnAtOnceAndLaterOnesCoalesced) {
  constexpr Cost kOffers = 10'000;
  std::vector<Cost> heard;
  Cost each = 0;
  Monitor::Listeners listeners;
  listeners.on_tour = [&](const Monitor& monitor) { heard.push_back(monitor.best_cost()); };
  listeners.on_each_tour = [&](Monitor&) { ++each; };
  Monitor monitor({}, listeners);
  monitor.OfferTour(kTour, kOffers);
  EXPECT_EQ(heard, std::vector<Cost>{kOffers});
  for (Cost cost = kOffers - 1; cost > 0; --cost) monitor.OfferTour(kTour, cost);
  while (heard.back() != 1 && !monitor.ShouldStop()) std::this_thread::yield();
  EXPECT_EQ(heard.back(), 1);
  EXPECT_LT(heard.size(), kOffers / 2);
  EXPECT_EQ(each, kOffers);
}

TEST(MonitorTest, PassesABetterBoundOn) {
  StopRules rules;
  rules.start -= std::chrono::seconds(1);
  Cost heard = 0;
  Monitor::Listeners listeners;
  listeners.on_progress = [&](const Monitor& monitor) { heard = monitor.bound(); };
  Monitor monitor(rules, listeners);
  monitor.RaiseBound(4);
  EXPECT_FALSE(monitor.ShouldStop());
  EXPECT_EQ(heard, 4);
}

}  // namespace
}  // namespace arctour
