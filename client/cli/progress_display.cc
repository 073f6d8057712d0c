#include "client/cli/progress_display.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <condition_variable>
#include <cstdlib>
#include <iostream>
#include <utility>

#include "absl/strings/str_format.h"
#include "client/cli/exit_code.h"
#include "core/formats/text/text.h"

namespace arctour::cli {
namespace {

constexpr int kBarWidth = 20;
constexpr std::chrono::milliseconds kFrame{100};

bool CanRedraw(const ReportArguments& report) {
  const char* const terminal = std::getenv("TERM");
  if (terminal && std::string_view(terminal) == "dumb") return false;
  // JSON lines on the same terminal would tear the line.
  return isatty(STDERR_FILENO) && !(report.json_lines && isatty(STDOUT_FILENO));
}

std::size_t TerminalWidth() {
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

std::string FormatCost(double cost) {
  return cost == std::floor(cost) ? formats::Concat(cost) : absl::StrFormat("%.15g", cost);
}

std::string FormatGap(double cost, double lower_bound) {
  const double percent = cost > lower_bound ? 100 * (cost - lower_bound) / cost : 0;
  return percent > 0 && percent < 0.01 ? "<0.01%" : absl::StrFormat("%.2f%%", percent);
}

ProgressDisplay::ProgressDisplay(const ReportArguments& report, const Options& options,
                                 std::string cost_unit)
    : options_(options),
      cost_unit_(std::move(cost_unit)),
      quiet_(report.quiet),
      live_(!quiet_ && CanRedraw(report)),
      log_(!quiet_ && !live_ && report.progress) {
  if (!live_) return;
  painter_ = std::jthread([this](const std::stop_token& stop) {
    std::condition_variable_any pause;
    std::unique_lock lock(mutex_);
    while (!stop.stop_requested()) {
      std::cerr << "\r" + Line().substr(0, TerminalWidth() - 1) + "\x1b[K";
      pause.wait_for(lock, stop, kFrame, [] { return false; });
    }
  });
}

ProgressDisplay::~ProgressDisplay() {
  painter_ = {};
  Wipe();
}

void ProgressDisplay::ShowQueued(std::uint32_t jobs_ahead) {
  const std::lock_guard lock(mutex_);
  if (std::exchange(jobs_ahead_, jobs_ahead) != jobs_ahead && log_) std::cerr << Line() + "\n";
}

void ProgressDisplay::Show(const Progress& progress) {
  const std::lock_guard lock(mutex_);
  jobs_ahead_.reset();
  latest_ = progress;
  latest_at_ = Clock::now();
}

void ProgressDisplay::Show(const Solution& improvement) {
  const Progress progress{improvement.cost, improvement.lower_bound, improvement.elapsed,
                          improvement.iterations};
  Show(progress);
  if (log_) std::cerr << Figures(progress) + "\n";
}

void ProgressDisplay::Note(std::string_view message) {
  if (quiet_) return;
  const std::lock_guard lock(mutex_);
  Wipe();
  Say(message);
}

std::string ProgressDisplay::Figures(const Progress& progress) const {
  const std::string time = absl::StrFormat("%6.2f s  ", progress.elapsed.count());
  if (!progress.cost) return time + "looking for a first tour";
  const std::string cost =
      cost_unit_ == "seconds"  ? absl::StrFormat("%.1f min", *progress.cost / 60)
      : cost_unit_ == "metres" ? absl::StrFormat("%.2f km", *progress.cost / 1000)
                               : FormatCost(*progress.cost);
  return formats::Concat(time, "cost ", cost, "  gap ",
                         FormatGap(*progress.cost, progress.lower_bound));
}

std::string ProgressDisplay::Line() const {
  if (jobs_ahead_) return formats::Concat("waiting for a worker; jobs ahead: ", *jobs_ahead_);
  Progress now = latest_;
  now.elapsed += Clock::now() - latest_at_;
  double done = 0;
  if (const auto limit = EffectiveTimeLimit(options_); limit > Seconds(0))
    done = now.elapsed / *limit;
  if (options_.iteration_limit > 0u) {
    done = std::max(done, static_cast<double>(now.iterations) / *options_.iteration_limit);
  }
  std::string bar(static_cast<std::size_t>(std::clamp(done, 0.0, 1.0) * kBarWidth), '=');
  bar += '>';
  bar.resize(kBarWidth, ' ');
  return formats::Concat("[", bar, "] ", Figures(now));
}

void ProgressDisplay::Wipe() const {
  if (live_) std::cerr << "\r\x1b[K";
}

}  // namespace arctour::cli
