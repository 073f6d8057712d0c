#include <unistd.h>

#include <chrono>
#include <filesystem>
#include <iostream>

#include "absl/strings/str_format.h"
#include "client/cli/commands.h"
#include "core/formats/text/text.h"
#include "core/osm/load_network.h"

namespace arctour::cli {
namespace {

// At a terminal, one line that is redrawn. Elsewhere, a line for each stage, and then now and
// again.
class StageDisplay {
 public:
  ~StageDisplay() { Wipe(); }

  void Show(std::string_view stage, double share) {
    const auto now = std::chrono::steady_clock::now();
    if (stage == stage_ && now - shown_at_ < (live_ ? kFrame : kLogPause)) return;
    const std::string percent = stage == stage_ ? absl::StrFormat(" %.0f%%", 100 * share) : "";
    stage_ = stage;
    shown_at_ = now;
    if (!live_) return Say(stage_ + percent);
    Wipe();
    std::cerr << stage_ << percent << std::flush;
  }

  void Wipe() const {
    if (live_) std::cerr << "\r\x1b[K" << std::flush;
  }

 private:
  static constexpr std::chrono::milliseconds kFrame{100}, kLogPause{5000};

  const char* const terminal_ = std::getenv("TERM");
  const bool live_ = isatty(STDERR_FILENO) && !(terminal_ && std::string_view(terminal_) == "dumb");
  std::string stage_;
  std::chrono::steady_clock::time_point shown_at_;
};

// A bad flag should not have to wait for a large map.
absl::Status VetOutput(const PrepareArguments& arguments) {
  namespace fs = std::filesystem;
  std::error_code ignored;
  const fs::path folder = fs::absolute(arguments.output, ignored).parent_path();
  const auto refuse = [&](std::string_view cause) {
    return absl::InvalidArgumentError(
        formats::Concat("cannot write ", arguments.output, ": ", cause));
  };
  if (arguments.output == "-") return refuse("a prepared network needs a file");
  if (fs::equivalent(arguments.map, arguments.output, ignored))
    return refuse("it is the map itself");
  if (fs::is_directory(arguments.output, ignored)) return refuse("it is a folder");
  return fs::is_directory(folder, ignored) ? absl::OkStatus() : refuse("no such folder");
}

absl::StatusOr<std::shared_ptr<const Network>> PrepareAndShow(const PrepareArguments& arguments) {
  PrepareOptions options = arguments.options;
  if (arguments.quiet) return PrepareNetwork(arguments.map, options);
  StageDisplay display;
  options.on_progress = [&](std::string_view stage, double share) { display.Show(stage, share); };
  options.on_note = [&](const std::string& note) {
    display.Wipe();
    Say(note);
  };
  return PrepareNetwork(arguments.map, options);
}

}  // namespace

ExitCode RunPrepare(const PrepareArguments& arguments) {
  if (const absl::Status status = VetOutput(arguments); !status.ok()) return Complain(status);
  const absl::StatusOr<std::shared_ptr<const Network>> network = PrepareAndShow(arguments);
  if (!network.ok()) return Complain(network.status());
  if (const absl::Status status = (*network)->Save(arguments.output); !status.ok()) {
    return Complain(status);
  }
  if (arguments.quiet) return ExitCode::kOk;
  const NetworkFacts& facts = (*network)->facts();
  const bool on_map = !facts.profile.empty();
  Say(absl::StrFormat("wrote %s: %d %s, %d arcs%s, %.1f MB", arguments.output, facts.node_count,
                      on_map ? "junctions" : "nodes", facts.arc_count,
                      on_map ? formats::Concat(", ", facts.profile, ", in ", facts.cost_unit) : "",
                      facts.bytes / 1e6));
  return ExitCode::kOk;
}

}  // namespace arctour::cli
