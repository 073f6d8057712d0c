// Changes a plan, and improves it where it was changed until no move gains.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/graph/random.h"
#include "core/monitor/monitor.h"
#include "core/rules/judge.h"
#include "core/rules/moves.h"
#include "core/rules/plan.h"

namespace arctour::rules {

class Descent {
 public:
  // All must outlive this.
  Descent(const Agenda& agenda, const Neighbours& neighbours, const Judge& judge, Random& random,
          const Monitor& monitor)
      : agenda_(agenda),
        neighbours_(neighbours),
        judge_(judge),
        random_(random),
        monitor_(monitor),
        is_awake_(agenda.gate() + 1) {}

  // A clump may be worth a detour that none of its stops is worth alone.
  enum class Skip { kIfCheaper, kNever };

  // Each of these marks the legs that it changes, for the next Run.
  void Apply(const Move& move, Plan& plan);
  void TakeOut(std::span<const Stop> stops, Plan& plan);
  void PutIn(std::span<const Stop> stops, Skip skip, Plan& plan);
  // Marks the leg out of a stop.
  void Wake(Stop stop);

  void Run(Plan& plan);

 private:
  bool Improve(Stop stop, Plan& plan);
  bool RelocateLateStops(Plan& plan);
  bool Relocate(Position position, Plan& plan);

  const Agenda& agenda_;
  const Neighbours& neighbours_;
  const Judge& judge_;
  Random& random_;
  const Monitor& monitor_;
  std::vector<Stop> awake_;  // Those whose legs out have changed since they were last tried.
  std::vector<std::uint8_t> is_awake_;
};

}  // namespace arctour::rules
