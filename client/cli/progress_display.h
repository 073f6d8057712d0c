// Shows a running solve on standard error. At a terminal, that is one line, redrawn in place:
//
//   [========>           ]  4.2 s  cost 18204  gap 0.31%
//
// Elsewhere it is nothing, or with --progress one line for each better tour.

#pragma once

#include <chrono>
#include <mutex>
#include <optional>
#include <string>
#include <string_view>
#include <thread>

#include "client/cli/arguments.h"
#include "core/model/solution.h"

namespace arctour::cli {

// For people: without the last digits, where a sum of fractions has its rounding noise.
std::string FormatCost(double cost);

// As a percentage, such as "0.31%".
std::string FormatGap(double cost, double lower_bound);

class ProgressDisplay {
 public:
  // The bar fills as the nearer of the time limit and the iteration limit is used up. Costs whose
  // unit is "seconds" or "metres" are shown as minutes or kilometres.
  ProgressDisplay(const ReportArguments& report, const Options& options,
                  std::string cost_unit = "");
  // Wipes the line.
  ~ProgressDisplay();

  void ShowQueued(std::uint32_t jobs_ahead);
  void Show(const Progress& progress);
  void Show(const Solution& improvement);
  // Prints a message that stays.
  void Note(std::string_view message);

 private:
  using Clock = std::chrono::steady_clock;

  std::string Figures(const Progress& progress) const;
  std::string Line() const;
  void Wipe() const;

  const Options options_;
  const std::string cost_unit_;
  const bool quiet_, live_, log_;
  std::mutex mutex_;  // Guards what follows, and the terminal.
  std::optional<std::uint32_t> jobs_ahead_;
  Progress latest_;
  Clock::time_point latest_at_ = Clock::now();
  std::jthread painter_;
};

}  // namespace arctour::cli
