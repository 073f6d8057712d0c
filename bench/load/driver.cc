// load-driver SCENARIO PORT COUNT puts one kind of load on a server at 127.0.0.1:PORT, and prints
// what it saw as lines of "name value". load.py starts the servers and judges the figures.

#include <arpa/inet.h>
#include <fcntl.h>
#include <grpcpp/create_channel_posix.h>
#include <grpcpp/generic/generic_stub.h>
#include <grpcpp/grpcpp.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <deque>
#include <functional>
#include <iostream>
#include <latch>
#include <limits>
#include <map>
#include <mutex>
#include <optional>
#include <random>
#include <string>
#include <thread>
#include <vector>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "arctour/v1/solver.grpc.pb.h"
#include "bench/load/sample.h"
#include "client/cpp/client.h"
#include "proto/convert.h"

namespace arctour {
namespace {

using Clock = std::chrono::steady_clock;
using Channel = std::shared_ptr<grpc::Channel>;

constexpr char kSolve[] = "/arctour.v1.SolverService/Solve";
constexpr char kHealth[] = "/grpc.health.v1.Health/Check";

// Counts and timings from many threads.
class Tally {
 public:
  void Count(const std::string& name, std::uint64_t by = 1) {
    const std::lock_guard lock(mutex_);
    counts_[name] += by;
  }
  void Time(const std::string& name, Clock::time_point since) {
    const double milliseconds = 1e3 * Seconds(Clock::now() - since).count();
    const std::lock_guard lock(mutex_);
    times_[name].push_back(milliseconds);
  }
  void Judge(const Problem& problem, const Solution& solution) {
    Count(IsSound(problem, solution)                ? "sound"
          : solution.status == Status::kNoTourFound ? "no_tour"
                                                    : "wrong");
  }
  void Print() {
    for (const auto& [name, count] : counts_) std::cout << name << ' ' << count << '\n';
    for (auto& [name, times] : times_) {
      std::ranges::sort(times);
      std::cout << name << "_median_ms " << times[times.size() / 2] << '\n'
                << name << "_p99_ms " << times[times.size() * 99 / 100] << '\n'
                << name << "_max_ms " << times.back() << '\n';
    }
  }

 private:
  std::mutex mutex_;
  std::map<std::string, std::uint64_t> counts_;
  std::map<std::string, std::vector<double>> times_;
};

std::string NameOf(const grpc::Status& status) {
  return absl::AsciiStrToLower(
      absl::StatusCodeToString(static_cast<absl::StatusCode>(status.error_code())));
}

void InParallel(int threads, const std::function<void(int)>& work) {
  std::vector<std::jthread> running;
  running.reserve(threads);
  for (int i = 0; i < threads; ++i) running.emplace_back(work, i);
}

// A connection of its own.
Channel Connect(int port) {
  grpc::ChannelArguments arguments;
  arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
  arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
  arguments.SetMaxReceiveMessageSize(-1);
  Channel channel = grpc::CreateCustomChannel(absl::StrCat("ipv4:127.0.0.1:", port),
                                              grpc::InsecureChannelCredentials(), arguments);
  channel->WaitForConnected(std::chrono::system_clock::now() + std::chrono::seconds(30));
  return channel;
}

// A problem, and its request, encoded once for all calls.
struct Sample {
  Sample(Problem given, const Options& options) : problem(std::move(given)) {
    v1::SolveRequest request;
    *request.mutable_problem() = ToProto(problem);
    *request.mutable_options() = ToProto(options);
    bytes = grpc::Slice(request.SerializeAsString());
  }
  v1::StreamRequest AsStream() const {
    v1::StreamRequest request;
    request.ParseFromArray(bytes.begin(), static_cast<int>(bytes.size()));
    return request;
  }

  Problem problem;
  grpc::Slice bytes;
};

// So that even a run that is starved of CPU has a tour to give.
Problem WithRingAsStart(Problem problem) {
  for (Node node = 0; node < problem.node_count; ++node) problem.initial_tour.push_back(node);
  return problem;
}

Options ForSeconds(double seconds) {
  Options options;
  options.time_limit = Seconds(seconds);
  return options;
}

template <typename Response>
grpc::Status Unary(const Channel& channel, const char* method, const grpc::Slice& request,
                   Response& response) {
  grpc::ClientContext context;
  context.set_deadline(std::chrono::system_clock::now() + std::chrono::minutes(2));
  grpc::CompletionQueue queue;
  grpc::Status status;
  const auto call =
      grpc::TemplatedGenericStub<grpc::ByteBuffer, Response>(channel).PrepareUnaryCall(
          &context, method, grpc::ByteBuffer(&request, 1), &queue);
  call->StartCall();
  call->Finish(&response, &status, &queue);
  void* tag = nullptr;
  bool ok = false;
  queue.Next(&tag, &ok);
  return status;
}

// Timed and counted by its outcome.
void CallSolve(const Channel& channel, const Sample& sample, Tally& tally) {
  v1::SolveResponse response;
  const Clock::time_point start = Clock::now();
  const grpc::Status status = Unary(channel, kSolve, sample.bytes, response);
  tally.Time(NameOf(status), start);
  tally.Count(NameOf(status));
  if (status.ok()) tally.Judge(sample.problem, FromProto(response.solution()));
}

void CallHealth(const Channel& channel, Tally& tally) {
  grpc::ByteBuffer response;
  const Clock::time_point start = Clock::now();
  const bool ok = Unary(channel, kHealth, grpc::Slice(), response).ok();
  tally.Time("health", start);
  tally.Count(ok ? "health_ok" : "health_failed");
}

// Asks for health twenty times a second, until it is destroyed.
std::jthread Probe(int port, Tally& tally) {
  return std::jthread([&tally, channel = Connect(port)](const std::stop_token& stop) {
    while (!stop.stop_requested()) {
      CallHealth(channel, tally);
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
  });
}

// A call of Stream. Going out of scope, it is cancelled unless it has been read to its end.
class Stream {
 public:
  Stream(const Channel& channel, const Sample& sample)
      : sample_(sample),
        reader_(v1::SolverService::NewStub(channel)->Stream(&context_, sample.AsStream())) {}

  bool ReadOne(Tally& tally) {
    v1::StreamResponse response;
    if (!reader_->Read(&response)) return false;
    if (response.has_improvement()) {
      if (response.improvement().cost() >= last_cost_) tally.Count("wrong");
      last_cost_ = response.improvement().cost();
      tally.Judge(sample_.problem, FromProto(response.improvement()));
    }
    if (response.has_result()) tally.Judge(sample_.problem, FromProto(response.result()));
    return true;
  }
  void ReadAll(Tally& tally) {
    while (ReadOne(tally)) continue;
    tally.Count(NameOf(reader_->Finish()));
  }

 private:
  const Sample& sample_;
  grpc::ClientContext context_;
  std::unique_ptr<grpc::ClientReader<v1::StreamResponse>> reader_;
  double last_cost_ = std::numeric_limits<double>::infinity();
};

// A connection that can be cut under gRPC's feet, and that takes next to nothing unless it is read.
struct FragileConnection {
  explicit FragileConnection(int port) : socket(::socket(AF_INET, SOCK_STREAM, 0)) {
    const sockaddr_in address = {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}, {}};
    if (connect(socket, reinterpret_cast<const sockaddr*>(&address), sizeof address) != 0) {
      std::cerr << "cannot connect\n";
      std::_Exit(1);
    }
    const int yes = 1, own = dup(socket);
    setsockopt(own, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
    fcntl(own, F_SETFL, O_NONBLOCK);
    grpc::ChannelArguments arguments;
    arguments.SetInt(GRPC_ARG_HTTP2_BDP_PROBE, 0);
    arguments.SetInt(GRPC_ARG_HTTP2_STREAM_LOOKAHEAD_BYTES, 64);
    channel = grpc::CreateCustomInsecureChannelFromFd("loopback", own, arguments);
  }
  FragileConnection(const FragileConnection&) = delete;
  ~FragileConnection() { close(socket); }

  void Cut() const { shutdown(socket, SHUT_RDWR); }

  int socket;
  Channel channel;
};

// `calls` calls of every kind, from 200 connections.
void Mixed(int port, int calls, Tally& tally) {
  Options quick = ForSeconds(1);
  quick.iteration_limit = 10;
  std::vector<Sample> samples;
  samples.reserve(32);
  for (std::uint32_t i = 0; i < 32; ++i) samples.emplace_back(SampleProblem(5 + i, 3, i), quick);
  const Sample slow(SampleProblem(300, 3, 1), ForSeconds(0.02));
  Problem negative = SampleProblem(10, 2, 1);
  negative.costs[3] = -1;
  const Sample malformed(negative, quick);

  std::atomic<int> made = 0;
  InParallel(200, [&](int caller) {
    std::mt19937 random(caller);
    std::optional<FragileConnection> connection(port);
    std::deque<Stream> stalled;
    while (made++ < calls) {
      const Channel channel = connection->channel;
      const Sample& sample = samples[random() % samples.size()];
      const auto kind = random() % 100;
      tally.Count("calls");
      if (kind < 60) {
        CallSolve(channel, sample, tally);
      } else if (kind < 85) {
        Stream(channel, sample).ReadAll(tally);
      } else if (kind < 90) {
        CallSolve(channel, malformed, tally);
      } else if (kind < 95) {
        Stream(channel, slow).ReadOne(tally);
        tally.Count("walked_away");
      } else if (kind < 98) {
        stalled.emplace_back(channel, sample);
        if (stalled.size() > 2) stalled.pop_front();
        tally.Count("stalled");
      } else {
        stalled.emplace_back(channel, slow).ReadOne(tally);
        connection->Cut();
        stalled.clear();
        connection.emplace(port);
        tally.Count("dropped");
      }
    }
  });
}

// Jobs of 0.1 s, 200 a second for `seconds`: ten times what two workers can do.
void Overload(int port, int seconds, Tally& tally) {
  constexpr int kCallers = 200;
  const Sample sample(SampleProblem(1000, 3, 1), ForSeconds(0.1));
  std::vector<Channel> channels(kCallers);
  for (Channel& channel : channels) channel = Connect(port);
  const std::jthread probe = Probe(port, tally);
  const Clock::time_point start = Clock::now();
  std::atomic<int> next = 0;
  InParallel(kCallers, [&](int caller) {
    for (int call = next++; call < 200 * seconds; call = next++) {
      std::this_thread::sleep_until(start + call * std::chrono::milliseconds(5));
      CallSolve(channels[caller], sample, tally);
    }
  });
}

// `waves` times, 40 requests of 100 MB at once.
void Large(int port, int waves, Tally& tally) {
  constexpr int kCallers = 40;
  const Sample sample(WithRingAsStart(SampleProblem(100'000, 36, 1)), ForSeconds(5));
  tally.Count("request_bytes", sample.bytes.size());
  const std::jthread probe = Probe(port, tally);
  for (int wave = 0; wave < waves; ++wave) {
    std::latch connected(kCallers);
    InParallel(kCallers, [&](int) {
      const Channel channel = Connect(port);
      connected.arrive_and_wait();
      CallSolve(channel, sample, tally);
    });
  }
}

// Health checks and 10-node solves by turns, on one connection.
void Latency(int port, int rounds, Tally& tally) {
  std::vector<Sample> samples;
  samples.reserve(50);
  for (std::uint32_t i = 0; i < 50; ++i) samples.emplace_back(SampleProblem(10, 2, i), Options());
  const Channel channel = Connect(port);
  for (int round = 0; round < rounds; ++round) {
    CallHealth(channel, tally);
    CallSolve(channel, samples[round % samples.size()], tally);
  }
}

// `callers` users of the client library, half with requests of 2 MB, until standard input closes.
void Steady(int port, int callers, Tally& tally) {
  const Problem small = SampleProblem(1000, 3, 1), large = SampleProblem(3000, 27, 1);
  ClientOptions patient;
  patient.retry_for = Seconds(60);
  SolveEvents events;
  events.on_retry = [&tally](const absl::Status&) { tally.Count("retries"); };
  InParallel(callers, [&](int caller) {
    const Client client = *Client::Connect(absl::StrCat("127.0.0.1:", port), patient);
    const Problem& problem = caller % 2 == 0 ? small : large;
    const Problem request = WithRingAsStart(problem);
    for (pollfd input = {STDIN_FILENO, POLLIN, 0}; poll(&input, 1, 0) == 0;) {
      const auto solution = client.Solve(request, ForSeconds(1), {}, events);
      tally.Count("calls");
      if (!solution.ok()) {
        std::cerr << solution.status() << '\n';
        continue;
      }
      tally.Judge(problem, *solution);
      if (solution->stop_reason == StopReason::kShutdown) tally.Count("cut_short");
    }
  });
}

}  // namespace
}  // namespace arctour

int main(int argc, char** argv) {
  const std::map<std::string, void (*)(int, int, arctour::Tally&)> scenarios = {
      {"mixed", arctour::Mixed},     {"overload", arctour::Overload}, {"large", arctour::Large},
      {"latency", arctour::Latency}, {"steady", arctour::Steady},
  };
  int port = 0, count = 0;
  if (argc != 4 || !scenarios.contains(argv[1]) || !absl::SimpleAtoi(argv[2], &port) ||
      !absl::SimpleAtoi(argv[3], &count)) {
    std::cerr << "usage: load-driver (mixed | overload | large | latency | steady) PORT COUNT\n";
    return 2;
  }
  arctour::Tally tally;
  scenarios.at(argv[1])(port, count, tally);
  tally.Print();
  return 0;
}
