// A Ticker that can be asked to do its chore early.

#pragma once

#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>

#include "server/ticker.h"

namespace arctour {

class Chore {
 public:
  // Does `work` at once, and then whenever it is poked or `period` has passed.
  void Start(Seconds period, std::function<void()> work) {
    thread_ =
        std::jthread([bell = bell_, period, work = std::move(work)](const std::stop_token& stop) {
          while (!stop.stop_requested()) {
            work();
            std::unique_lock lock(bell->mutex);
            bell->sound.wait_until(lock, stop, After(period), [&bell] { return bell->rung; });
            bell->rung = false;
          }
        });
  }

  // Waits for work that is under way.
  void Stop() { thread_ = {}; }

  // The function never blocks, and may outlive the chore.
  std::function<void()> Poker() const {
    return [bell = bell_] {
      const std::lock_guard lock(bell->mutex);
      bell->rung = true;
      bell->sound.notify_one();
    };
  }
  void Poke() const { Poker()(); }

 private:
  struct Bell {
    std::mutex mutex;
    std::condition_variable_any sound;
    bool rung = false;
  };

  const std::shared_ptr<Bell> bell_ = std::make_shared<Bell>();
  std::jthread thread_;
};

}  // namespace arctour
