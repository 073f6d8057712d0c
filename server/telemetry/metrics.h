// The server's Prometheus metrics. Safe on any thread.

#pragma once

#include <prometheus/counter.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include "server/solves/pool.h"

namespace arctour {

// What is read at the moment of a scrape.
struct Gauges {
  bool ready = false;
  PoolLoad load;
  std::uint64_t open_calls = 0;
  Bytes reserved_memory = 0;
};

class Metrics {
  using Counters = prometheus::Family<prometheus::Counter>;

  Counters& NewCounters(const char* name, const char* help);
  prometheus::Gauge& NewGauge(const char* name, const char* help,
                              const prometheus::Labels& labels = {});
  prometheus::Histogram& NewHistogram(const char* name, const char* help,
                                      const std::vector<double>& buckets);
  prometheus::Counter& JobCounter(const std::string& status, StopReason reason);

  static inline const std::vector<double> kTimes = {
      0.001, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5, 10, 15, 30, 60, 300, 900, 3600};
  static inline const std::vector<double> kGaps = {0,    0.0001, 0.001, 0.0025, 0.005, 0.01,
                                                   0.02, 0.05,   0.1,   0.25,   1};

  prometheus::Registry registry_;  // First, since each metric below registers with it.
  Counters& calls_ = NewCounters("arctour_calls_total", "Calls ended, by method and gRPC code.");
  Counters& jobs_ = NewCounters("arctour_jobs_total", "Jobs ended, by status and stop reason.");
  Counters& reloads_ =
      NewCounters("arctour_network_reloads_total", "Changes of networks' files, by result.");
  prometheus::Histogram& queue_wait_ =
      NewHistogram("arctour_queue_wait_seconds", "How long jobs waited for a worker.", kTimes);
  prometheus::Histogram& solve_time_ =
      NewHistogram("arctour_solve_seconds", "How long jobs ran.", kTimes);
  prometheus::Histogram& first_tour_ =
      NewHistogram("arctour_first_tour_seconds", "From a job's start to its first tour.", kTimes);
  prometheus::Histogram& gap_ =
      NewHistogram("arctour_gap_ratio", "(cost - lower_bound) / cost of results.", kGaps);

 public:
  explicit Metrics(const Settings& settings);

  // Starts a method's counters at zero, so that a rate sees its first call.
  void AddMethod(const std::string& method);
  // `method` must come from a fixed set, never from a caller.
  void CountCall(const std::string& method, absl::StatusCode code);
  void CountJob(const Job& job, const JobState& last);
  // In Prometheus's text format.
  std::string Scrape(const Gauges& gauges);

  // Those that NetworkFiles keeps.
  prometheus::Gauge& network_bytes =
      NewGauge("arctour_network_bytes", "The size of the loaded networks.");
  prometheus::Gauge& stale_networks =
      NewGauge("arctour_networks_stale", "Networks whose files have changed and cannot be used.");
  prometheus::Counter& network_swaps = reloads_.Add({{"result", "ok"}});
  prometheus::Counter& network_failures = reloads_.Add({{"result", "failed"}});

  // Those that the runner of stored jobs keeps.
  prometheus::Gauge& store_up = NewGauge("arctour_store_up", "1 while the job store answers.");
  prometheus::Counter& store_errors =
      NewCounters("arctour_store_errors_total", "Operations of the job store that failed.").Add({});
  prometheus::Gauge& store_queued =
      NewGauge("arctour_store_queued_jobs", "Stored jobs that wait, for all replicas.");
  prometheus::Gauge& store_running =
      NewGauge("arctour_store_running_jobs", "Stored jobs that run, on all replicas.");
  prometheus::Gauge& store_oldest =
      NewGauge("arctour_store_oldest_queued_seconds", "The age of the oldest job that waits.");
  prometheus::Histogram& store_wait = NewHistogram(
      "arctour_store_wait_seconds", "From a stored job's submission to its first start.", kTimes);
  prometheus::Counter& failed_jobs = JobCounter("failed", StopReason::kNone);
};

}  // namespace arctour
