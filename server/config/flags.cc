#include "server/config/flags.h"

#include <CLI/CLI.hpp>
#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <map>
#include <string>
#include <utility>

#include "absl/strings/ascii.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_replace.h"
#include "absl/strings/str_split.h"
#include "server/config/address.h"

namespace arctour {
namespace {

constexpr int kBadUsage = 2;
constexpr double kLongestTime = 1e9, kShortestPeriod = 0.01;  // In seconds.

// It goes into URLs and the log as it is.
bool IsNetworkName(const std::string& name) {
  const auto is_allowed = [](char c) {
    return absl::ascii_isalnum(c) || c == '-' || c == '_' || c == '.';
  };
  return !name.empty() && name.size() <= 64 && absl::ascii_isalnum(name[0]) &&
         std::ranges::all_of(name, is_allowed);
}

// Adds "NAME=FILE,NAME=FILE". A comma that no NAME= follows is part of a file's name.
void AddNetworks(const std::string& text, std::map<std::string, std::string>& files) {
  std::string* last = nullptr;
  for (const absl::string_view piece : absl::StrSplit(text, ',')) {
    const std::pair<std::string, std::string> named =
        absl::StrSplit(piece, absl::MaxSplits('=', 1));
    if (IsNetworkName(named.first) && !named.second.empty()) {
      const auto [added, is_new] = files.insert(named);
      if (!is_new) throw CLI::ValidationError("--network", "\"" + named.first + "\" comes twice");
      last = &added->second;
    } else if (last != nullptr) {
      absl::StrAppend(last, ",", piece);
    } else {
      throw CLI::ValidationError(
          "--network",
          "\"" + text + "\" is not NAME=FILE, with a NAME of up to 64 letters, digits and . - _");
    }
  }
}

// Runs one of CLI11's validators, which may rewrite the text.
void Check(const std::string& name, const CLI::Validator& validator, std::string& text) {
  std::string fault;
  try {
    fault = validator(text);
  } catch (const CLI::ValidationError& error) {
    fault = error.what();
  }
  if (!fault.empty()) throw CLI::ValidationError(name, fault);
}

// Declares flags, each with its environment variable and its default. No flag gets a validator:
// CLI11 2.4 runs those twice on a variable, and ignores the variable if one fails.
class Flags {
 public:
  explicit Flags(CLI::App& app) : app_(app) {}

  void Group(std::string name) { group_ = std::move(name); }

  CLI::Option* File(const std::string& name, std::string& path, const std::string& help) {
    return Finish(app_.add_option(name, path, help), "FILE", "");
  }

  void List(const std::string& name, std::vector<std::string>& items, const std::string& help) {
    const auto set = [&items](const std::string& text) {
      items = absl::StrSplit(text, absl::ByAnyChar(", "), absl::SkipEmpty());
    };
    Finish(app_.add_option_function<std::string>(name, set, help), "A,B,...", "");
  }

  void Networks(const std::string& name, std::map<std::string, std::string>& files,
                const std::string& help) {
    const auto add = [&files](const std::vector<std::string>& texts) {
      for (const std::string& text : texts) AddNetworks(text, files);
      return true;
    };
    Finish(app_.add_option(name, CLI::callback_t(add), help), "NAME=FILE", "")->take_all();
  }

  void Url(const std::string& name, std::string& url, const std::string& help) {
    const auto set = [&url](const std::string& text) { url = text == "off" ? "" : text; };
    Finish(app_.add_option_function<std::string>(name, set, help), "URL", "");
  }

  void Listen(const std::string& name, std::string& address, const std::string& help,
              bool optional) {
    const auto set = [&address, name, optional](const std::string& text) {
      address = optional && text == "off" ? "" : text;
      const absl::Status status = Address::Parse(text).status();
      if (status.ok() || (optional && text == "off")) return;
      throw CLI::ValidationError(name, std::string(status.message()));
    };
    Finish(app_.add_option_function<std::string>(name, set, help), "HOST:PORT", address);
  }

  template <typename Count>
  void Number(const std::string& name, Count& count, std::uint64_t least, std::uint64_t most,
              const std::string& help) {
    const auto set = [&count, name, least, most](const std::string& text) {
      if (!absl::SimpleAtoi(text, &count) || count < least || count > most) {
        throw CLI::ValidationError(
            name, absl::StrCat("\"", text, "\" is not a whole number from ", least, " to ", most));
      }
    };
    Finish(app_.add_option_function<std::string>(name, set, help), "N",
           count > 0 ? absl::StrCat(count) : "");
  }

  void Size(const std::string& name, Bytes& bytes, Bytes least, Bytes most,
            const std::string& help) {
    const auto set = [&bytes, name, least, most](std::string text) {
      Check(name, CLI::AsSizeValue(/*kb_is_1000=*/true), text);
      Check(name, CLI::Range(least, most), text);
      bytes = std::stoull(text);
    };
    Finish(app_.add_option_function<std::string>(name, set, help), "BYTES",
           bytes > 0 ? absl::StrCat(bytes / kMiB, "MiB") : "");
  }

  void Time(const std::string& name, Seconds& time, double least, const std::string& help) {
    const auto set = [&time, name, least](const std::string& text) {
      double seconds = 0;
      if (!absl::SimpleAtod(text, &seconds) || !(seconds >= least && seconds <= kLongestTime)) {
        throw CLI::ValidationError(
            name, absl::StrCat("\"", text, "\" is not a number of seconds from ", least, " to ",
                               kLongestTime));
      }
      time = Seconds(seconds);
    };
    Finish(app_.add_option_function<std::string>(name, set, help), "SECONDS",
           absl::StrCat(time.count()));
  }

  // The first of `choices` is the default.
  template <typename Enum>
  void Choice(const std::string& name, Enum& value,
              const std::vector<std::pair<std::string, Enum>>& choices, const std::string& help) {
    const std::map<std::string, Enum> values(choices.begin(), choices.end());
    const CLI::IsMember is_a_choice(choices);
    const auto set = [&value, values, name, is_a_choice](std::string text) {
      Check(name, is_a_choice, text);
      value = values.at(text);
    };
    Finish(app_.add_option_function<std::string>(name, set, help), is_a_choice.get_description(),
           choices.front().first);
  }

 private:
  CLI::Option* Finish(CLI::Option* option, const std::string& type, const std::string& preset) {
    const std::string words = absl::StrReplaceAll(option->get_single_name(), {{"-", "_"}});
    return option->envname("ARCTOUR_" + absl::AsciiStrToUpper(words))
        ->group(group_)
        ->type_name(type)
        ->default_str(preset)
        ->take_last();
  }

  CLI::App& app_;
  std::string group_;
};

void DeclareCapacity(Flags& flags, Settings& s) {
  flags.Group("Capacity");
  flags.Number("--workers", s.workers, 1, 1024, "Search threads; by default the CPU quota");
  flags.Size("--memory-budget", s.memory_budget, 64 * kMiB, Bytes{1} << 50,
             "Memory to keep within, such as 2GiB; by default 80% of the limit");
  flags.Number("--max-queue", s.max_queue, 0, 100'000, "Jobs that may wait for a worker");
  flags.Number("--max-calls", s.max_calls, 1, 1'000'000, "Calls open at once");
  flags.Number("--max-streams", s.max_streams, 1, 1'000'000, "Calls open on one connection");
  flags.Time("--short-job-limit", s.short_job_limit, 0, "The longest time limit of a short job");
  flags.Time("--short-job-wait", s.short_job_wait, 0,
             "How long a short job waits behind long ones before it gets the spare worker");
  flags.Time("--retry-pushback", s.retry_pushback, 0, "About how long a busy answer asks to wait");
}

void DeclareLimits(Flags& flags, Settings& s) {
  flags.Group("Limits on one request");
  flags.Size("--max-request-bytes", s.max_request_bytes, 1, INT32_MAX, "Its encoded size");
  flags.Number("--max-nodes", s.max_nodes, 1, UINT32_MAX, "Its nodes");
  flags.Number("--max-arcs", s.max_arcs, 1, UINT32_MAX, "Its arcs");
  flags.Time("--max-time-limit", s.max_time_limit, kShortestPeriod, "How long it may run");
  flags.Time("--deadline-margin", s.deadline_margin, 0,
             "How long before its gRPC deadline it is answered");
  flags.Time("--transfer-timeout", s.transfer_timeout, kShortestPeriod,
             "How long the caller may take to send it, or to read one message");
}

// As the XDG Base Directory Specification has it. With no home there is no store.
std::string DefaultStore() {
  for (const auto& [name, rest] : {std::pair{"XDG_STATE_HOME", ""}, {"HOME", "/.local/state"}}) {
    const char* const folder = std::getenv(name);
    if (folder != nullptr && folder[0] == '/') {
      return absl::StrCat("sqlite:", folder, rest, "/arctour/jobs.db");
    }
  }
  return "";
}

void DeclareJobs(Flags& flags, Settings& s) {
  flags.Group("Submitted jobs");
  s.store = DefaultStore();
  flags.Url("--store", s.store,
            "sqlite:PATH, postgresql://... or off; by default SQLite in ~/.local/state/arctour");
  flags.Number("--store-max-queue", s.store_max_queue, 1, 1'000'000, "Jobs that may wait in it");
  flags.Time("--retention", s.retention, 0, "How long a job is kept after it ends");
  flags.Time("--checkpoint-interval", s.checkpoint_interval, kShortestPeriod,
             "How often the best tour is saved");
  flags.Time("--lease-duration", s.lease_duration, 1,
             "How long a silent server keeps its jobs from the others");
  flags.Number("--max-attempts", s.max_attempts, 1, 1'000'000,
               "Crashes in a row with no checkpoint, after which a job fails");
}

void DeclareSecurity(Flags& flags, Settings& s) {
  flags.Group("Security");
  CLI::Option* cert = flags.File("--tls-cert-file", s.tls_cert_file, "PEM certificate chain");
  CLI::Option* key = flags.File("--tls-key-file", s.tls_key_file, "Its PEM key");
  cert->needs(key);
  key->needs(cert);
  flags
      .File("--tls-client-ca-file", s.tls_client_ca_file, "Demand client certificates from this CA")
      ->needs(cert);
  flags.File("--token-file", s.token_file, "Demand one of these bearer tokens, one a line");
  flags.Time("--reload-interval", s.reload_interval, kShortestPeriod,
             "How often these files and the networks are checked for changes");
  flags.List("--http-allow-origins", s.http_allow_origins,
             "Sites whose pages may use the HTTP port, such as https://example.com");
  flags.List("--http-allow-hosts", s.http_allow_hosts,
             "Further host names that the HTTP port answers to");
}

void DeclareLifetimes(Flags& flags, Settings& s) {
  flags.Group("Connections and shutdown");
  flags.Time("--heartbeat-interval", s.heartbeat_interval, kShortestPeriod,
             "The longest silence on a stream");
  flags.Time("--keepalive-interval", s.keepalive_interval, 1, "How often a quiet peer is pinged");
  flags.Time("--max-connection-age", s.max_connection_age, 0.1,
             "When a client is asked to reconnect; running calls go on");
  flags.Time("--drain-delay", s.drain_delay, 0, "From SIGTERM until new calls are refused");
  flags.Time("--grace-period", s.grace_period, 0, "From then until running jobs are stopped");
}

}  // namespace

std::optional<int> ParseFlags(int argc, const char* const* argv, Settings& settings) {
  CLI::App app("Finds the cheapest route for one vehicle, over gRPC and HTTP.", "arctour-server");
  app.set_version_flag("--version", "arctour-server " ARCTOUR_VERSION);
  Flags flags(app);
  flags.Group("Ports");
  flags.Listen("--listen", settings.listen, "For gRPC", /*optional=*/false);
  flags.Listen("--http-listen", settings.http_listen, "For JSON and the dashboard, or off",
               /*optional=*/true);
  flags.Listen("--admin-listen", settings.admin_listen,
               "For /healthz, /readyz and /metrics, or off", /*optional=*/true);
  flags.Group("Networks");
  flags.Networks("--network", settings.networks,
                 "A prepared network, or a map to prepare now; may be repeated");
  DeclareCapacity(flags, settings);
  DeclareLimits(flags, settings);
  DeclareJobs(flags, settings);
  DeclareSecurity(flags, settings);
  DeclareLifetimes(flags, settings);
  flags.Group("Log");
  flags.Choice<LogFormat>(
      "--log-format", settings.log_format,
      {{"auto", LogFormat::kAuto}, {"json", LogFormat::kJson}, {"text", LogFormat::kText}},
      "auto is text at a terminal, and otherwise JSON");
  flags.Choice<LogLevel>("--log-level", settings.log_level,
                         {{"info", LogLevel::kInfo},
                          {"warning", LogLevel::kWarning},
                          {"error", LogLevel::kError},
                          {"off", LogLevel::kOff}},
                         "The least that is logged");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : kBadUsage;
  }
  return std::nullopt;
}

}  // namespace arctour
