// Loads the files of --network, and swaps in each one that is replaced. A job keeps the version
// that it was admitted with, and each version holds its part of the memory budget until its last
// job ends.

#pragma once

#include "server/solves/networks.h"
#include "server/telemetry/log.h"
#include "server/telemetry/metrics.h"

namespace arctour {

// For one thread at a time.
class NetworkFiles {
 public:
  NetworkFiles(const Settings& settings, const Log& log, Metrics& metrics, MemoryBudget& budget,
               Networks& networks);

  // At the start: InvalidArgument for a file that is bad, or too large for the budget. A second
  // call does nothing.
  absl::Status Load();
  // Reads those that have changed. One that cannot be used is logged, and the old version stays.
  void Reload();

 private:
  struct File {
    std::string name, path;
    std::string stamp{};     // Tells the version that was last tried from others.
    absl::Status outcome{};  // Of that try.
  };

  absl::Status Read(File& file);

  const Log& log_;
  Metrics& metrics_;
  MemoryBudget& budget_;
  Networks& networks_;
  std::vector<File> files_;
};

}  // namespace arctour
