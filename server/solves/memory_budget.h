// Memory is promised before it is allocated, so that too much work is refused and not killed.
//
// --memory-budget has three parts: the process itself, requests that are still arriving (see
// GrpcPort), and the rest, which a MemoryBudget lends to requests that are parsed, queued or
// running, to the tours that are held for watchers, and to the networks.

#pragma once

#include <atomic>

#include "absl/status/status.h"
#include "server/config/settings.h"

namespace arctour {

// The part for requests that are still arriving, and the part to lend.
Bytes UploadShare(const Settings& settings);
Bytes JobShare(const Settings& settings);

class MemoryBudget {
 public:
  explicit MemoryBudget(Bytes total) : total_(total) {}

  Bytes reserved() const { return reserved_; }
  // Says that so much of what is reserved will not come back, however long a request waits.
  void set_lasting(Bytes bytes) { lasting_ = bytes; }
  // ResourceExhausted if an idle server would have no room either.
  absl::Status CouldFit(Bytes bytes) const;

 private:
  friend class Reservation;

  const Bytes total_;
  std::atomic<Bytes> reserved_ = 0, lasting_ = 0;
};

// A part of a budget, given back on destruction. The budget must outlive it.
class Reservation {
 public:
  Reservation() = default;  // Of no budget: it takes any size.
  explicit Reservation(MemoryBudget& budget) : budget_(&budget) {}
  Reservation(Reservation&& other) noexcept;
  Reservation& operator=(Reservation&& other) noexcept;
  ~Reservation() { ShrinkTo(0); }

  // ResourceExhausted if `bytes` can never fit, and Unavailable if they do not fit now. The size is
  // then as it was.
  absl::Status Resize(Bytes bytes);
  void ShrinkTo(Bytes bytes);
  Bytes bytes() const { return bytes_; }

 private:
  MemoryBudget* budget_ = nullptr;
  Bytes bytes_ = 0;
};

}  // namespace arctour
