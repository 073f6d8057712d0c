#include "core/search/crew.h"

namespace arctour {

Crew::~Crew() {
  task_ = nullptr;
  ++round_;
  round_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void Crew::ForEach(std::size_t count, Task task) {
  while (threads_.size() + 1 < size_) {
    threads_.emplace_back(&Crew::Serve, this, threads_.size() + 1, round_.load());
  }
  task_ = &task;
  count_ = count;
  next_ = 0;
  busy_ = threads_.size();
  ++round_;
  round_.notify_all();
  TakeShare(0);
  for (std::uint32_t busy = busy_; busy != 0; busy = busy_) busy_.wait(busy);
}

void Crew::Serve(std::uint32_t member, std::uint32_t round) {
  for (;; ++round) {
    round_.wait(round);
    if (task_ == nullptr) return;
    TakeShare(member);
    if (--busy_ == 0) busy_.notify_one();
  }
}

void Crew::TakeShare(std::uint32_t member) {
  for (std::size_t index = next_++; index < count_; index = next_++) (*task_)(index, member);
}

}  // namespace arctour
