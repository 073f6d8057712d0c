// The threads of one solve. The calling thread is one of them.

#pragma once

#include <atomic>
#include <cstdint>
#include <thread>
#include <vector>

#include "absl/functional/function_ref.h"

namespace arctour {

class Crew {
 public:
  using Task = absl::FunctionRef<void(std::size_t index, std::uint32_t member)>;

  explicit Crew(std::uint32_t size) : size_(size) {}
  ~Crew();
  Crew(const Crew&) = delete;
  Crew& operator=(const Crew&) = delete;

  std::uint32_t size() const { return size_; }

  // Runs the task for each index below `count`, and returns when all are done. The caller is member
  // 0. Which member takes which index is left to chance, so a result must not depend on it.
  void ForEach(std::size_t count, Task task);

 private:
  void Serve(std::uint32_t member, std::uint32_t round);
  void TakeShare(std::uint32_t member);

  std::uint32_t size_;
  std::vector<std::thread> threads_;  // Started when first needed.
  const Task* task_ = nullptr;        // Null tells the threads to end.
  std::size_t count_ = 0;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<std::uint32_t> round_ = 0;
  std::atomic<std::uint32_t> busy_ = 0;  // Threads that have yet to end this round.
};

}  // namespace arctour
