// The server's Prometheus metrics. Safe on any thread.

#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "absl/status/status.h"
#include "server/job.h"
#include "server/pool.h"
#include "server/settings.h"

namespace arctour {

// What is read at the moment of a scrape.
struct Gauges {
  bool ready = false;
  PoolLoad load;
  std::uint64_t open_calls = 0;
  Bytes reserved_memory = 0;
};

class Metrics {
 public:
  explicit Metrics(const Settings& settings);
  ~Metrics();

  // Starts a method's counters at zero, so that a rate sees its first call.
  void AddMethod(const std::string& method);
  // `method` must come from a fixed set, never from a caller.
  void CountCall(const std::string& method, absl::StatusCode code);
  void CountJob(const Job& job, const JobState& last);

  // In Prometheus's text format.
  std::string Scrape(const Gauges& gauges);

 private:
  struct Families;

  std::unique_ptr<Families> families_;
};

}  // namespace arctour
