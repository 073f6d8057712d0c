#include "server/jobs/errands.h"

#include <utility>

namespace arctour {
namespace {

constexpr int kThreads = 4;  // Each may hold a connection to the database.
// Behind a store that hangs, errands fail after this long, and do not pile up.
constexpr Seconds kLongestWait{20};

absl::Status ShuttingDown() { return absl::UnavailableError("the server is shutting down"); }
absl::Status TooSlow() { return absl::UnavailableError("the job store is not keeping up"); }

}  // namespace

void Errands::Start() {
  const std::lock_guard lock(mutex_);
  open_ = true;
  for (int i = 0; i < kThreads; ++i) threads_.emplace_back([this] { Work(); });
}

void Errands::Post(Errand errand, Seconds delay) {
  std::unique_lock lock(mutex_);
  if (open_ && waiting_.size() < most_waiting_) {
    waiting_.emplace(After(delay), std::move(errand));
    return changed_.notify_all();
  }
  const absl::Status refusal = open_ ? TooSlow() : ShuttingDown();
  lock.unlock();
  errand(refusal);
}

void Errands::Close() {
  std::unique_lock lock(mutex_);
  open_ = false;
  const auto refused = std::exchange(waiting_, {});
  changed_.notify_all();
  lock.unlock();
  for (const auto& [due, errand] : refused) errand(ShuttingDown());
  threads_.clear();
}

void Errands::Work() {
  std::unique_lock lock(mutex_);
  while (open_) {
    const Instant due = waiting_.empty() ? After(Seconds(3600)) : waiting_.begin()->first;
    if (due > Now()) {
      changed_.wait_until(lock, due);
      continue;
    }
    Errand errand = std::move(waiting_.extract(waiting_.begin()).mapped());
    lock.unlock();
    errand(Now() - due < kLongestWait ? absl::OkStatus() : TooSlow());
    errand = nullptr;
    lock.lock();
  }
}

}  // namespace arctour
