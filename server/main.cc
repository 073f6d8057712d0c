// arctour-server: serves until SIGTERM, which drains, or SIGINT, which stops at once. Either way
// each running call gets its best tour.

#include <grpc/support/log.h>
#include <grpcpp/version_info.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <future>
#include <optional>
#include <stop_token>
#include <string>
#include <thread>
#include <utility>

#include "server/config/flags.h"
#include "server/server.h"
#include "server/telemetry/log.h"

// Since 1.65, gRPC logs through Abseil.
#define ARCTOUR_GRPC_LOGS_THROUGH_ABSEIL \
  (GRPC_CPP_VERSION_MAJOR > 1 || GRPC_CPP_VERSION_MINOR >= 65)
#if ARCTOUR_GRPC_LOGS_THROUGH_ABSEIL
#include "absl/log/globals.h"
#include "absl/log/initialize.h"
#include "absl/log/log_sink.h"
#include "absl/log/log_sink_registry.h"
#endif

namespace {

// Each connection is a file, and the usual soft limit is 1024.
void RaiseFileLimit() {
  rlimit files{};
  if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
  files.rlim_cur = files.rlim_max;
  setrlimit(RLIMIT_NOFILE, &files);
}

// Keeps standard error in one format. Written at once, since it may be gRPC's last word.
void RouteGrpcLog(const arctour::Settings& settings) {
  static const arctour::LogFormat format = settings.log_format;
  static const bool wanted = settings.log_level <= arctour::LogLevel::kWarning;
  static constexpr auto kWrite = [](const std::string& detail) {
    if (!wanted) return;
    const std::string line = arctour::FormatLogLine(format, arctour::LogLevel::kWarning,
                                                    "gRPC reports", {{"detail", detail}});
    std::fprintf(stderr, "%s\n", line.c_str());
  };
#if ARCTOUR_GRPC_LOGS_THROUGH_ABSEIL
  struct Sink : absl::LogSink {
    void Send(const absl::LogEntry& entry) override {
      if (entry.log_severity() >= absl::LogSeverity::kError) {
        kWrite(std::string(entry.text_message()));
      }
    }
  };
  absl::InitializeLog();
  absl::SetStderrThreshold(absl::LogSeverityAtLeast::kInfinity);
  absl::AddLogSink(new Sink);  // gRPC's threads may log until the process ends.
#else
  gpr_set_log_function([](gpr_log_func_args* entry) { kWrite(entry->message); });
#endif
}

// Searches fill every core, and would keep gRPC's threads waiting for their turn at each step of a
// health check or a refusal. On Linux, a nice value is the calling thread's own.
absl::StatusOr<arctour::Solution> SolveNicely(const arctour::Problem& problem,
                                              const arctour::Options& options,
                                              std::stop_token cancel,
                                              const arctour::Observer& observer) {
  constexpr int kNiceness = 10;
  [[maybe_unused]] thread_local const int once = nice(kNiceness);
  return arctour::Solve(problem, options, std::move(cancel), observer);
}

int NextSignal(const sigset_t& signals) {
  int signal = 0;
  sigwait(&signals, &signal);
  return signal;
}

// Preparing a large map takes minutes, so a signal does not wait for it.
absl::Status LoadNetworksOrExit(arctour::Server& server, const sigset_t& signals) {
  std::future<absl::Status> loaded =
      std::async(std::launch::async, [&] { return server.LoadNetworks(); });
  const timespec no_wait{};
  while (loaded.wait_for(arctour::Seconds(0.05)) != std::future_status::ready) {
    if (sigtimedwait(&signals, nullptr, &no_wait) > 0) std::_Exit(0);
  }
  return loaded.get();
}

}  // namespace

int main(int argc, char** argv) {
  arctour::Settings settings;
  if (const std::optional<int> code = arctour::ParseFlags(argc, argv, settings)) return *code;

  // Blocked before any thread starts, so that only sigwait sees them.
  sigset_t signals;
  sigemptyset(&signals);
  sigaddset(&signals, SIGTERM);
  sigaddset(&signals, SIGINT);
  pthread_sigmask(SIG_BLOCK, &signals, nullptr);
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);  // A store at its size limit is only full.
  RaiseFileLimit();
  RouteGrpcLog(settings);

  arctour::Server server(settings, SolveNicely);
  absl::Status status = LoadNetworksOrExit(server, signals);
  if (status.ok()) status = server.Start();
  if (!status.ok()) {
    server.log().Error("cannot start", {{"error", std::string(status.message())}});
    return absl::IsInvalidArgument(status) ? 2 : 1;
  }

  std::stop_source hurry;
  if (NextSignal(signals) == SIGINT) hurry.request_stop();
  std::jthread impatience([&] {
    NextSignal(signals);
    hurry.request_stop();
  });
  server.Shutdown(hurry.get_token());
  pthread_kill(impatience.native_handle(), SIGINT);
  return 0;
}
