// Everything that an operator can set. Each member is the flag of the same name: see flags.cc.

#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "core/model/options.h"

namespace arctour {

using Bytes = std::uint64_t;

inline constexpr Bytes kKiB = 1024, kMiB = 1024 * kKiB;

enum class LogFormat { kAuto, kJson, kText };
enum class LogLevel { kInfo, kWarning, kError, kOff };

struct Settings {
  // HOST:PORT, or empty for none. Port 0 takes a free one.
  std::string listen = "127.0.0.1:50051";
  std::string http_listen = "127.0.0.1:8080";
  std::string admin_listen = "127.0.0.1:9464";

  std::map<std::string, std::string> networks;  // Each --network's file, by its name.

  // Capacity. Zero workers or memory means what the machine, or its cgroup, allows.
  std::uint32_t workers = 0;
  Bytes memory_budget = 0;
  std::uint32_t max_queue = 64;
  std::uint32_t max_calls = 4096;
  std::uint32_t max_streams = 256;  // On one connection.
  Seconds short_job_limit{10};      // A job with a longer time limit is a long one.
  Seconds short_job_wait{5};        // After this, a short job no longer waits for long ones.
  Seconds retry_pushback{0.5};

  // Limits on one request.
  Bytes max_request_bytes = 256 * kMiB;
  std::uint32_t max_nodes = 10'000'000;
  std::uint64_t max_arcs = 50'000'000;
  Seconds max_time_limit{3600};
  Seconds deadline_margin{0.25};
  Seconds transfer_timeout{300};  // For sending a request, and for taking a message.

  // Submitted jobs. With no store they are refused; the flag's default is in the state folder.
  std::string store;
  std::uint32_t store_max_queue = 10'000;
  std::uint32_t max_attempts = 5;
  Seconds checkpoint_interval{1};
  Seconds lease_duration{10};
  Seconds retention{7 * 24 * 3600};

  // Security.
  std::string tls_cert_file, tls_key_file, tls_client_ca_file, token_file;
  std::vector<std::string> http_allow_origins, http_allow_hosts;
  Seconds reload_interval{5};

  // Connections, and the way down.
  Seconds heartbeat_interval{5};
  Seconds keepalive_interval{60};
  Seconds max_connection_age{300};
  Seconds drain_delay{3};
  Seconds grace_period{20};

  LogFormat log_format = LogFormat::kAuto;
  LogLevel log_level = LogLevel::kInfo;
};

}  // namespace arctour
