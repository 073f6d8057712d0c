#include "server/solves/memory_budget.h"

#include <algorithm>
#include <utility>

#include "absl/strings/str_cat.h"

namespace arctour {
namespace {

constexpr Bytes kProcessShare = 48 * kMiB;  // Code, stacks, connections and their buffers.

std::string InMiB(Bytes bytes) { return absl::StrCat(bytes / kMiB + (bytes % kMiB > 0), " MiB"); }

}  // namespace

Bytes UploadShare(const Settings& settings) { return settings.memory_budget / 4; }

Bytes JobShare(const Settings& settings) {
  const Bytes rest = settings.memory_budget - UploadShare(settings);
  return rest - std::min(kProcessShare, rest / 2);
}

absl::Status MemoryBudget::CouldFit(Bytes bytes) const {
  const Bytes room = total_ - lasting_;
  if (bytes <= room) return absl::OkStatus();
  return absl::ResourceExhaustedError(
      absl::StrCat("the request needs about ", InMiB(bytes), " of memory, over the ", InMiB(room),
                   " that the server has for jobs (--memory-budget)"));
}

Reservation::Reservation(Reservation&& other) noexcept
    : budget_(other.budget_), bytes_(std::exchange(other.bytes_, 0)) {}

Reservation& Reservation::operator=(Reservation&& other) noexcept {
  std::swap(budget_, other.budget_);
  std::swap(bytes_, other.bytes_);
  other.ShrinkTo(0);
  return *this;
}

absl::Status Reservation::Resize(Bytes bytes) {
  if (budget_ == nullptr || bytes <= bytes_) {
    ShrinkTo(bytes);
    return absl::OkStatus();
  }
  const Bytes total = budget_->total_, more = bytes - bytes_;
  if (absl::Status status = budget_->CouldFit(bytes); !status.ok()) return status;
  Bytes reserved = budget_->reserved_;
  do {
    if (more > total - reserved) {
      return absl::UnavailableError(absl::StrCat("the server is busy: the request needs about ",
                                                 InMiB(bytes), " of memory, and ",
                                                 InMiB(total - reserved + bytes_), " is free"));
    }
  } while (!budget_->reserved_.compare_exchange_weak(reserved, reserved + more));
  bytes_ = bytes;
  return absl::OkStatus();
}

void Reservation::ShrinkTo(Bytes bytes) {
  if (bytes >= bytes_) return;
  budget_->reserved_ -= bytes_ - bytes;
  bytes_ = bytes;
}

}  // namespace arctour
