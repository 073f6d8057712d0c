// How soon one stop can follow another, with any stops between them. A leg need not be the quickest
// way, so this is what proofs about windows must use.

#pragma once

#include <span>
#include <vector>

#include "core/rules/agenda.h"

namespace arctour::rules {

class Reach {
 public:
  // The agenda must outlive this.
  explicit Reach(const Agenda& agenda) : agenda_(agenda), rows_(agenda.stop_count()) {}

  // From the begin of service at `stop` to the arrival at each stop, or kNever. The first call for
  // a stop takes O(n²).
  std::span<const Time> From(Stop stop);
  // The same by one leg, in O(1).
  Time Directly(Stop from, Stop to) const;

 private:
  const Agenda& agenda_;
  std::vector<std::vector<Time>> rows_;
};

}  // namespace arctour::rules
