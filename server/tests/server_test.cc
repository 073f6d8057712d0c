// The server over a real socket, with the generated stubs.

#include "server/server.h"

#include <gmock/gmock.h>
#include <grpcpp/grpcpp.h>
#include <gtest/gtest.h>

#include <limits>

#include "arctour/v1/solver.grpc.pb.h"
#include "proto/convert.h"
#include "server/tests/scripted_solver.h"

namespace arctour {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

// A call of Stream that is read only when the test says so.
struct OpenStream {
  v1::StreamResponse Next() {
    v1::StreamResponse response;
    EXPECT_TRUE(reader->Read(&response));
    return response;
  }
  std::vector<v1::StreamResponse> Rest() {
    std::vector<v1::StreamResponse> responses;
    for (v1::StreamResponse response; reader->Read(&response);) responses.push_back(response);
    status = reader->Finish();
    return responses;
  }

  grpc::ClientContext context;
  std::unique_ptr<grpc::ClientReader<v1::StreamResponse>> reader;
  grpc::Status status;
};

class ServerTest : public ::testing::Test {
 protected:
  ServerTest() {
    settings_.listen = "127.0.0.1:0";
    settings_.admin_listen = settings_.http_listen = "";
    settings_.log_level = LogLevel::kOff;
    settings_.workers = settings_.max_queue = 1;
    settings_.short_job_wait = Seconds(1e6);
    settings_.drain_delay = Seconds(0);
  }

  void Start(SolveFunction solve) {
    server_.emplace(settings_, std::move(solve));
    ASSERT_EQ(server_->Start(), absl::OkStatus());
    grpc::ChannelArguments arguments;
    arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);  // The client buffers little on its own.
    stub_ = v1::SolverService::NewStub(grpc::CreateCustomChannel(
        server_->address().ToString(), grpc::InsecureChannelCredentials(), arguments));
  }

  template <typename Request>
  static Request RequestOf(Problem problem, const Options& options) {
    Request request;
    *request.mutable_problem() = ToProto(std::move(problem));
    *request.mutable_options() = ToProto(options);
    return request;
  }

  grpc::Status CallSolve(const v1::SolveRequest& request, v1::SolveResponse* response = nullptr) {
    grpc::ClientContext context;
    v1::SolveResponse ignored;
    return stub_->Solve(&context, request, response != nullptr ? response : &ignored);
  }

  v1::Solution SolutionOf(Problem problem, const Options& options = {}) {
    v1::SolveResponse response;
    const grpc::Status status =
        CallSolve(RequestOf<v1::SolveRequest>(std::move(problem), options), &response);
    EXPECT_TRUE(status.ok()) << status.error_message();
    EXPECT_EQ(response.job_id().size(), 16);
    return response.solution();
  }

  std::unique_ptr<OpenStream> Stream(Problem problem, const Options& options, int deadline = 0) {
    auto stream = std::make_unique<OpenStream>();
    if (deadline > 0) {
      stream->context.set_deadline(std::chrono::system_clock::now() +
                                   std::chrono::seconds(deadline));
    }
    stream->reader =
        stub_->Stream(&stream->context, RequestOf<v1::StreamRequest>(std::move(problem), options));
    return stream;
  }

  void AwaitNothingHeld() {
    Await([this] {
      const Gauges now = server_->gauges();
      return now.open_calls == 0 && now.reserved_memory == 0 && now.load.busy_workers == 0;
    });
  }

  // Each is far larger than all that flow control lets through unread.
  static constexpr std::uint32_t kLargeTour = 100'000;

  Settings settings_;
  ScriptedSolver solver_;
  std::optional<Server> server_;
  std::unique_ptr<v1::SolverService::Stub> stub_;
};

TEST_F(ServerTest, SolvesGraphsOfOneTwoAndThreeNodes) {
  Start(Solve);
  EXPECT_THAT(SolutionOf(Ring(1)).tour(), ElementsAre(0));
  EXPECT_EQ(SolutionOf(Ring(1)).cost(), 0);
  EXPECT_THAT(SolutionOf(Ring(2)).tour(), ElementsAre(0, 1));
  const v1::Solution three = SolutionOf(Ring(3));
  EXPECT_THAT(three.tour(), ElementsAre(0, 1, 2));
  EXPECT_EQ(three.cost(), 3);
  EXPECT_EQ(three.status(), v1::STATUS_OPTIMAL);

  Problem one_way = Ring(2);
  one_way.heads[1] = 1;
  const v1::Solution none = SolutionOf(one_way);
  EXPECT_EQ(none.status(), v1::STATUS_INFEASIBLE);
  EXPECT_FALSE(none.obstacle().nodes().empty());
}

TEST_F(ServerTest, EachBadRequestGetsItsOwnErrorAndTheServerServesOn) {
  settings_.max_arcs = 100;
  settings_.max_request_bytes = 100 * kKiB;
  settings_.memory_budget = 256 * kMiB;
  Start(Solve);
  constexpr auto kInvalid = grpc::INVALID_ARGUMENT, kTooLarge = grpc::RESOURCE_EXHAUSTED;
  using Limits = std::numeric_limits<double>;
  using P = v1::Problem&;
  using O = v1::Options&;
  const std::tuple<grpc::StatusCode, const char*, void (*)(P, O)> cases[] = {
      {kInvalid, "but have 3, 4 and 3 entries", [](P p, O) { p.add_heads(0); }},
      {kInvalid, "heads[1] is 3", [](P p, O) { p.set_heads(1, 3); }},
      {kInvalid, "costs[2] is -1", [](P p, O) { p.set_costs(2, -1); }},
      {kInvalid, "costs[0] is nan", [](P p, O) { p.set_costs(0, Limits::quiet_NaN()); }},
      {kInvalid, "costs[1] is inf", [](P p, O) { p.set_costs(1, Limits::infinity()); }},
      {kInvalid, "node_count is 0", [](P p, O) { p.Clear(); }},
      {kInvalid, "stops is empty", [](P p, O) { p.mutable_stops(); }},
      {kInvalid, "initial_tour",
       [](P p, O) {
         for (const Node node : {0, 2, 1}) p.add_initial_tour(node);
       }},
      {kInvalid, "initial_tour[1]",
       [](P p, O) {
         for (int i = 0; i < 3; ++i) p.add_labels(std::string(20'000, '%'));
         for (int i = 0; i < 3; ++i) p.add_initial_tour(0);
       }},
      {kInvalid, "time_limit is -1", [](P, O o) { o.mutable_time_limit()->set_seconds(-1); }},
      {kInvalid, "algorithm is 99", [](P, O o) { o.set_algorithm(v1::Algorithm{99}); }},
      {kTooLarge, "node_count is 4000000000", [](P p, O) { p.set_node_count(4'000'000'000); }},
      {kTooLarge, "--memory-budget", [](P p, O) { p.set_node_count(5'000'000); }},
      {kTooLarge, "--max-arcs", [](P p, O) { p = ToProto(Ring(101)); }},
      {kTooLarge, "--max-request-bytes", [](P p, O) { p = ToProto(Ring(20'000)); }},
      {kTooLarge, "--workers", [](P, O o) { o.set_threads(2); }},
  };
  for (const auto& [code, text, spoil] : cases) {
    auto request = RequestOf<v1::SolveRequest>(Ring(3), {});
    spoil(*request.mutable_problem(), *request.mutable_options());
    const grpc::Status status = CallSolve(request);
    EXPECT_EQ(status.error_code(), code) << text;
    EXPECT_THAT(status.error_message(), HasSubstr(text));
    EXPECT_EQ(SolutionOf(Ring(3)).cost(), 3);
  }
  AwaitNothingHeld();
}

TEST_F(ServerTest, AStreamSaysThatItWaitsThenSendsToursAndOneResult) {
  Start(solver_.function());
  const auto first = Stream(Ring(3), Seeded(1));
  EXPECT_FALSE(first->Next().progress().queued());
  const auto second = Stream(Ring(3), Seeded(2));
  EXPECT_TRUE(second->Next().progress().queued());
  solver_.Finish(1);
  for (const double cost : {9, 8}) {
    solver_.Improve(2, cost);
    v1::StreamResponse response;
    while (!response.has_improvement()) response = second->Next();
    EXPECT_EQ(response.improvement().cost(), cost);
  }
  solver_.Finish(2);
  const auto rest = second->Rest();
  EXPECT_EQ(std::ranges::count_if(rest, &v1::StreamResponse::has_result), 1);
  EXPECT_EQ(rest.back().result().cost(), 8);
  EXPECT_TRUE(second->status.ok());
}

TEST_F(ServerTest, ACancelledCallFreesItsWorkerOrItsPlace) {
  Start(solver_.function());
  const auto running = Stream(Ring(3), Seeded(1));
  solver_.AwaitStart(1);
  const auto queued = Stream(Ring(3), Seeded(2));
  queued->Next();
  queued->context.TryCancel();
  Await([&] { return server_->gauges().load.queued == 0; });
  running->context.TryCancel();
  AwaitNothingHeld();
  EXPECT_FALSE(solver_.HasStarted(2));

  grpc::ClientContext context;
  const std::jthread canceller([&] {
    solver_.AwaitStart(3);
    context.TryCancel();
  });
  v1::SolveResponse response;
  EXPECT_EQ(stub_->Solve(&context, RequestOf<v1::SolveRequest>(Ring(3), Seeded(3)), &response)
                .error_code(),
            grpc::CANCELLED);
  AwaitNothingHeld();
}

TEST_F(ServerTest, AReaderThatNeverReadsNeitherBlocksTheSearchNorGrowsABacklog) {
  Start(solver_.function());
  const auto stream = Stream(Ring(kLargeTour), Seeded(1));
  for (int cost = 50; cost > 0; --cost) solver_.Improve(1, cost);
  solver_.Finish(1);
  Await([&] { return server_->gauges().load.busy_workers == 0; });

  std::vector<double> costs;
  const auto responses = stream->Rest();
  for (const auto& response : responses) {
    if (response.has_improvement()) costs.push_back(response.improvement().cost());
  }
  // One on its way, and the latest.
  EXPECT_LE(costs.size(), 2);
  EXPECT_EQ(costs.back(), 1);
  EXPECT_EQ(responses.back().result().tour_size(), kLargeTour);
}

TEST_F(ServerTest, AReaderThatNeverReadsIsCutOffAtLast) {
  settings_.transfer_timeout = Seconds(2);
  Start(solver_.function());
  const auto stream = Stream(Ring(kLargeTour), Seeded(1));
  solver_.Improve(1, 5);
  AwaitNothingHeld();
  stream->Rest();
  EXPECT_EQ(stream->status.error_code(), grpc::CANCELLED);
}

TEST_F(ServerTest, AFullQueueRefusesWithPushbackAndRecovers) {
  Start(solver_.function());
  const auto running = Stream(Ring(3), Seeded(1));
  running->Next();
  const auto queued = Stream(Ring(3), Seeded(2));
  queued->Next();
  const auto refused = Stream(Ring(3), Seeded(3));
  EXPECT_TRUE(refused->Rest().empty());
  EXPECT_EQ(refused->status.error_code(), grpc::UNAVAILABLE);
  EXPECT_TRUE(refused->context.GetServerTrailingMetadata().contains("grpc-retry-pushback-ms"));

  for (const int seed : {1, 2, 3}) solver_.Finish(seed);
  solver_.AwaitStart(2);
  EXPECT_EQ(SolutionOf(Ring(3), Seeded(3)).stop_reason(), v1::STOP_REASON_TIME_LIMIT);
}

TEST_F(ServerTest, QueuedRequestsCountAgainstTheMemoryBudget) {
  settings_.max_queue = 100;
  settings_.memory_budget = 128 * kMiB;
  Start(solver_.function());
  Problem large = Ring(3);
  while (EstimateJobBytes(large, {}) < JobShare(settings_) * 2 / 5) ++large.node_count;
  const auto running = Stream(large, Seeded(1));
  running->Next();
  const auto queued = Stream(large, Seeded(2));
  queued->Next();
  const auto refused = Stream(large, Seeded(3));
  refused->Rest();
  EXPECT_EQ(refused->status.error_code(), grpc::UNAVAILABLE);
  EXPECT_THAT(refused->status.error_message(), HasSubstr("memory"));

  solver_.Finish(1);
  running->Rest();
  EXPECT_TRUE(Stream(large, Seeded(3))->Next().has_progress());
}

TEST_F(ServerTest, OpenCallsAreCapped) {
  settings_.max_calls = 1;
  Start(solver_.function());
  const auto open = Stream(Ring(3), Seeded(1));
  open->Next();
  EXPECT_THAT(CallSolve({}).error_message(), HasSubstr("--max-calls"));
}

// gRPC sends the first call's timeout again for the second.
TEST_F(ServerTest, ASearchEndsBeforeADeadlineThatItsClientOverstated) {
  Start(solver_.function());
  for (const auto& [seed, deadline] : {std::pair(1, 1001), {2, 985}}) {
    const auto stream = Stream(Ring(3), Seeded(seed, 3000), deadline);
    EXPECT_LT(*solver_.AwaitStart(seed).options.time_limit, Seconds(deadline));
    solver_.Finish(seed);
    stream->Rest();
  }
}

TEST_F(ServerTest, ADeadlineReturnsATour) {
  Start(solver_.function());
  const auto stream = Stream(Ring(3), Seeded(1, 3000), /*deadline=*/1000);
  EXPECT_LT(*solver_.AwaitStart(1).options.time_limit, Seconds(1000));
  solver_.Improve(1, 3);
  solver_.Finish(1, StopReason::kTimeLimit);
  const v1::Solution result = stream->Rest().back().result();
  EXPECT_EQ(result.stop_reason(), v1::STOP_REASON_DEADLINE);
  EXPECT_THAT(result.tour(), ElementsAre(0, 1, 2));
}

TEST_F(ServerTest, AConnectionsAgeCutsNoRunningSolve) {
  settings_.max_connection_age = Seconds(0.1);
  settings_.heartbeat_interval = Seconds(0.05);
  Start(solver_.function());
  const auto stream = Stream(Ring(3), Seeded(1));
  while (stream->Next().progress().elapsed().seconds() < 1) continue;
  solver_.Finish(1);
  EXPECT_TRUE(stream->Rest().back().has_result());
}

TEST_F(ServerTest, ShutdownRefusesNewWorkAndLetsRunningJobsFinish) {
  settings_.grace_period = Seconds(1e6);
  Start(solver_.function());
  const auto running = Stream(Ring(3), Seeded(1));
  running->Next();
  const auto queued = Stream(Ring(3), Seeded(2));
  queued->Next();
  const std::jthread shutdown([this] { server_->Shutdown({}); });
  queued->Rest();
  EXPECT_EQ(queued->status.error_code(), grpc::UNAVAILABLE);
  EXPECT_FALSE(server_->gauges().ready);
  solver_.Improve(1, 3);
  solver_.Finish(1, StopReason::kProven);
  EXPECT_EQ(running->Rest().back().result().stop_reason(), v1::STOP_REASON_PROVEN);
}

TEST_F(ServerTest, AfterTheGracePeriodTheBestTourGoesOutAndAnUnreadStreamIsDropped) {
  settings_.workers = 2;
  settings_.grace_period = Seconds(0);
  Start(solver_.function());
  const auto read = Stream(Ring(3), Seeded(1)), unread = Stream(Ring(kLargeTour), Seeded(2));
  solver_.Improve(1, 3);
  solver_.Improve(2, 3);
  const std::jthread shutdown([this] { server_->Shutdown({}); });
  const v1::Solution result = read->Rest().back().result();
  EXPECT_EQ(result.stop_reason(), v1::STOP_REASON_SHUTDOWN);
  EXPECT_EQ(result.cost(), 3);
}

TEST_F(ServerTest, CallsThatComeAndGoAtOnceLeaveNothingBehind) {
  settings_.workers = 2;
  settings_.max_queue = 4;
  Start(Solve);
  std::vector<std::jthread> callers;
  callers.reserve(8);
  for (int caller = 0; caller < 8; ++caller) {
    callers.emplace_back([this] {
      for (int call = 0; call < 30; ++call) {
        const auto stream = Stream(Ring(20), {});
        if (call % 2 == 0) stream->context.TryCancel();
        const auto responses = stream->Rest();
        if (stream->status.ok()) {
          EXPECT_EQ(responses.back().result().cost(), 20);
        } else {
          EXPECT_THAT(stream->status.error_code(),
                      ::testing::AnyOf(grpc::CANCELLED, grpc::UNAVAILABLE));
        }
      }
    });
  }
  callers.clear();
  AwaitNothingHeld();
}

}  // namespace
}  // namespace arctour
