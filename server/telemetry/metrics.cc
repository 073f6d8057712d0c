#include "server/telemetry/metrics.h"

#include <prometheus/text_serializer.h>

#include <algorithm>

#include "proto/convert.h"
#include "server/config/machine.h"

namespace arctour {

Metrics::Counters& Metrics::NewCounters(const char* name, const char* help) {
  return prometheus::BuildCounter().Name(name).Help(help).Register(registry_);
}

// The same name gives the same gauge again.
prometheus::Gauge& Metrics::NewGauge(const char* name, const char* help,
                                     const prometheus::Labels& labels) {
  return prometheus::BuildGauge().Name(name).Help(help).Register(registry_).Add(labels);
}

prometheus::Histogram& Metrics::NewHistogram(const char* name, const char* help,
                                             const std::vector<double>& buckets) {
  return prometheus::BuildHistogram().Name(name).Help(help).Register(registry_).Add({}, buckets);
}

prometheus::Counter& Metrics::JobCounter(const std::string& status, StopReason reason) {
  return jobs_.Add({{"status", status}, {"stop_reason", ShortName(reason)}});
}

Metrics::Metrics(const Settings& settings) {
  NewGauge("arctour_build_info", "Always 1.", {{"version", ARCTOUR_VERSION}}).Set(1);
  NewGauge("arctour_workers", "Workers in the pool.").Set(settings.workers);
  NewGauge("arctour_queue_limit", "The most jobs that may wait.").Set(settings.max_queue);
  NewGauge("arctour_store_queue_limit", "The most stored jobs that may wait; 0 with no store.")
      .Set(settings.store.empty() ? 0 : settings.store_max_queue);
  NewGauge("arctour_memory_budget_bytes", "The memory that the server keeps within.")
      .Set(static_cast<double>(settings.memory_budget));
  NewGauge("arctour_memory_reservable_bytes", "The part of the budget that can be promised.")
      .Set(static_cast<double>(JobShare(settings)));
  JobCounter("optimal", StopReason::kProven);
  JobCounter("feasible", StopReason::kTimeLimit);
}

void Metrics::AddMethod(const std::string& method) {
  for (const char* code : {"OK", "CANCELLED", "INVALID_ARGUMENT", "RESOURCE_EXHAUSTED",
                           "UNAUTHENTICATED", "UNAVAILABLE"}) {
    calls_.Add({{"method", method}, {"code", code}});
  }
}

void Metrics::CountCall(const std::string& method, absl::StatusCode code) {
  calls_.Add({{"method", method}, {"code", absl::StatusCodeToString(code)}}).Increment();
}

void Metrics::CountJob(const Job& job, const JobState& last) {
  const Solution* result = last.result.get();
  (result ? JobCounter(ShortName(result->status), result->stop_reason) : failed_jobs).Increment();
  queue_wait_.Observe(Seconds(last.started.value_or(Now()) - job.created()).count());
  if (last.started) solve_time_.Observe(Seconds(Now() - *last.started).count());
  if (result == nullptr || result->tour.empty()) return;
  first_tour_.Observe(last.first_tour_after.value_or(result->elapsed).count());
  gap_.Observe(result->cost > 0 ? std::max(0.0, 1 - result->lower_bound / result->cost) : 0);
}

std::string Metrics::Scrape(const Gauges& gauges) {
  const auto set = [this](const char* name, const char* help, std::uint64_t value) {
    NewGauge(name, help).Set(static_cast<double>(value));
  };
  set("arctour_ready", "1 while the server asks for new work.", gauges.ready);
  set("arctour_calls_open", "Calls in progress.", gauges.open_calls);
  set("arctour_queue_depth", "Jobs waiting for a worker.", gauges.load.queued);
  set("arctour_workers_busy", "Workers in use.", gauges.load.busy_workers);
  set("arctour_memory_reserved_bytes", "Memory promised to requests and jobs.",
      gauges.reserved_memory);
  set("process_resident_memory_bytes", "Resident memory.", ResidentBytes());
  return prometheus::TextSerializer().Serialize(registry_.Collect());
}

}  // namespace arctour
