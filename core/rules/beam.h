// Builds routes stop by stop, and keeps the most promising ones of each length (Libralesso,
// Bouhassoun, Cambazard and Jost, 2020).
//
// Two beginnings that have dealt with the same stops and stand at the same visit have the same
// endings, so one that costs more and is no sooner is dropped. Tight rules leave few beginnings. If
// the beam never overflows, it has seen all routes that could be better than the best.

#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "core/graph/stop_check.h"
#include "core/rules/agenda.h"
#include "core/rules/deductions.h"
#include "core/rules/excesses.h"

namespace arctour::rules {

class Beam {
 public:
  // The most memory that a search takes, besides 16 bytes for each leg.
  static constexpr std::size_t kMostBytes = 150'000'000;

  struct Result {
    std::vector<Visit> visits;  // The best route found that costs less than `to_beat`, if any.
    Cost bound = 0;             // No route costs less; kInfiniteCost if there is none at all.
    std::uint64_t work = 0;     // In legs tried.
  };

  // All must outlive this.
  Beam(const Agenda& agenda, const Deductions& deductions, const Excesses& excesses);

  std::size_t widest() const;

  // Beginnings are ranked by their excess, plus `haste` units of cost for each unit of time.
  // Nothing if stopped.
  std::optional<Result> Search(std::size_t width, double haste, Cost to_beat, StopCheck stop) const;

 private:
  class Sweep;
  struct Step {
    Visit head;
    Cost excess;
  };

  const Agenda& agenda_;
  const Deductions& deductions_;
  const Excesses& excesses_;
  std::vector<std::vector<Step>> steps_;  // From each visit, by rising excess.
  std::vector<Stop> by_deadline_;         // The stops whose windows close.
  std::vector<Word> required_;
  std::vector<Word> keys_;  // A set's hash is the exclusive or of its stops' keys.
};

}  // namespace arctour::rules
