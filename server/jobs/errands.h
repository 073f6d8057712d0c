// A few threads that wait on the store, so that the threads which answer calls never do.

#pragma once

#include <condition_variable>
#include <cstddef>
#include <functional>
#include <map>
#include <mutex>
#include <thread>
#include <vector>

#include "absl/status/status.h"
#include "server/ticker.h"

namespace arctour {

class Errands {
 public:
  // Is called exactly once: with OK when its turn has come, or else with why it never will.
  using Errand = std::function<void(const absl::Status& turn)>;

  explicit Errands(std::size_t most_waiting) : most_waiting_(most_waiting) {}
  ~Errands() { Close(); }

  void Start();
  void Post(Errand errand, Seconds delay = {});
  // Refuses all errands that have not begun, and waits for the others.
  void Close();

 private:
  void Work();

  const std::size_t most_waiting_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::multimap<Instant, Errand> waiting_;  // By when each is due.
  bool open_ = false;
  std::vector<std::jthread> threads_;
};

}  // namespace arctour
