// A route that grows by insertion, with no regard to the rules. Each stop keeps the heading that it
// was put in with, so a later one is charged for any turn that it forces.

#pragma once

#include <span>
#include <vector>

#include "core/rules/agenda.h"

namespace arctour::rules {

class GrowingRoute {
 public:
  // It begins with no stop. The agenda must outlive it.
  explicit GrowingRoute(const Agenda& agenda);

  bool Serves(Stop stop) const { return out_of_[stop] != kNoNode; }

  // In both, the stop must not be served yet.
  void Append(Visit visit) { Split(into_[agenda_.gate()], visit); }
  // Puts it next to one of the served stops `beside` if that is free, or else where it costs least,
  // in O(n). Returns what that adds.
  Cost Insert(Stop stop, std::span<const Stop> beside = {});

  std::vector<Stop> Order() const;

 private:
  struct Leg {
    Visit from, to;
    Cost saved;  // By a stop that comes between.
  };

  void Split(Node leg, Visit via);
  Leg LegOf(Visit from, Visit to) const;

  const Agenda& agenda_;
  std::vector<Leg> legs_;            // In no order. They form a ring through the gate.
  std::vector<Node> into_, out_of_;  // Each stop's legs, and the gate's.
};

}  // namespace arctour::rules
