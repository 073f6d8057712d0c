// The server's clock, and a thread that does one chore again and again.

#pragma once

#include <algorithm>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <mutex>
#include <thread>
#include <utility>

#include "core/model/options.h"

namespace arctour {

using Instant = std::chrono::steady_clock::time_point;

inline Instant Now() { return std::chrono::steady_clock::now(); }

// The moment `wait` from now. A wait of years is cut short of overflow.
inline Instant After(Seconds wait) {
  return Now() + std::chrono::duration_cast<Instant::duration>(std::min(wait, Seconds(1e9)));
}

// Calls `chore` every `period` until it is destroyed.
class Ticker {
 public:
  Ticker(Seconds period, std::function<void()> chore)
      : thread_([period, chore = std::move(chore)](const std::stop_token& stop) {
          std::mutex mutex;
          std::condition_variable_any never;
          std::unique_lock lock(mutex);
          while (!never.wait_until(lock, stop, After(period),
                                   [&stop] { return stop.stop_requested(); })) {
            chore();
          }
        }) {}

 private:
  std::jthread thread_;
};

}  // namespace arctour
