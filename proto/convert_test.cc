#include "proto/convert.h"

#include <google/protobuf/text_format.h>
#include <gtest/gtest.h>

#include <limits>
#include <vector>

namespace arctour {
namespace {

// The sample must set every field, so that a new one cannot be forgotten.
template <typename Message>
Message WithEveryField(const std::string& text) {
  Message message;
  EXPECT_TRUE(google::protobuf::TextFormat::ParseFromString(text, &message));
  std::vector<const google::protobuf::FieldDescriptor*> fields;
  message.GetReflection()->ListFields(message, &fields);
  EXPECT_EQ(fields.size(), Message::descriptor()->field_count());
  return message;
}

TEST(ConvertTest, AProblemComesBackWhole) {
  const auto problem = WithEveryField<v1::Problem>(R"(
      node_count: 2 tails: [0, 1] heads: [1, 0] costs: [0.5, 0] initial_tour: [1, 0]
      stops { nodes: 1 all: true } start: 0 end: 1 open: true labels: ["a", "b"] label_offset: 1
      coordinates { x: [1, 2] y: [3, 4] geographic: true }
      places { name: "a" latitude: 0 longitude: 1 x: 2 y: 3 z: 4
               node: "n" radius: 0 kerb: KERB_LEFT }
      metric: METRIC_TSPLIB_ATT network: "town" u_turn_cost: inf kerb: KERB_RIGHT any_start: true
      rules { node: 1 earliest: 0 latest: 9 service: 0 after: 0 skip_cost: 0 } rules {}
      durations: [3, 4] clock_times: true
      attributes { nodes: 1 columns { name: "address" values: "1 Mill Road" } })");
  EXPECT_EQ(ToProto(FromProto(v1::Problem(problem))).DebugString(), problem.DebugString());
}

TEST(ConvertTest, PlacesAreCountedAndTheCountIsNotSent) {
  v1::Problem sent;
  sent.add_places()->set_latitude(1);
  const Problem problem = FromProto(v1::Problem(sent));
  EXPECT_EQ(problem.node_count, 1);
  EXPECT_EQ(ToProto(problem).DebugString(), sent.DebugString());
}

TEST(ConvertTest, OptionsComeBackWhole) {
  const auto options = WithEveryField<v1::Options>(R"(
      time_limit { seconds: 1 nanos: 100000000 } iteration_limit: 0 stall_limit {} target_cost: 0
      target_gap: 0.01 seed: 18446744073709551615 threads: 3 algorithm: ALGORITHM_TS_3OPT
      until_settled: true)");
  EXPECT_EQ(ToProto(*FromProto(options)).DebugString(), options.DebugString());
}

TEST(ConvertTest, ASolutionComesBackWhole) {
  const auto solution = WithEveryField<v1::Solution>(R"(
      status: STATUS_FEASIBLE tour: [0, 2] path: [0, 1, 2] leg_costs: [1, 2] cost: 3 lower_bound: 2
      elapsed { nanos: 5 } iterations: 7 stop_reason: STOP_REASON_SHUTDOWN
      obstacle { message: "m" nodes: 1 } with_rules: true arrivals: [0, 4] waits: [0, 3] finish: 6
      skipped: 1
      trip { waypoints { longitude: 1 latitude: 2 distance: 3 street: "Mill Road" }
             legs { duration: 1 distance: 2 last_point: 1 }
             line { x: [1, 2] y: [3, 4] geographic: true }
             duration: 1 distance: 2 attribution: "a" })");
  EXPECT_EQ(ToProto(FromProto(solution)).DebugString(), solution.DebugString());
}

TEST(ConvertTest, WhatIsAbsentStaysAbsent) {
  EXPECT_EQ(ToProto(FromProto(v1::Problem())).ByteSizeLong(), 0);
  const Options options = *FromProto(v1::Options());
  EXPECT_FALSE(options.time_limit || options.iteration_limit || options.target_cost);
  EXPECT_EQ(options.threads, 1);
  EXPECT_EQ(options.algorithm, Algorithm::kAuto);
}

TEST(ConvertTest, EveryStopReasonHasItsCounterpart) {
  for (int value = v1::StopReason_MIN; value <= v1::StopReason_MAX; ++value) {
    v1::Solution solution;
    solution.set_stop_reason(static_cast<v1::StopReason>(value));
    EXPECT_EQ(ToProto(FromProto(solution)).stop_reason(), value);
  }
  EXPECT_EQ(ShortName(StopReason::kTimeLimit), "time_limit");
}

TEST(ConvertTest, DurationsStayWellFormed) {
  Options options;
  options.time_limit = Seconds(std::numeric_limits<double>::infinity());
  options.stall_limit = Seconds(0.9999999999);
  v1::Options encoded = ToProto(options);
  EXPECT_EQ(encoded.time_limit().seconds(), 315'576'000'000);
  EXPECT_EQ(FromProto(encoded)->stall_limit, Seconds(1));
  encoded.mutable_stall_limit()->set_nanos(-1);
  EXPECT_FALSE(FromProto(encoded).ok());
}

}  // namespace
}  // namespace arctour
