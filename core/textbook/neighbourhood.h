// All that sets one textbook search apart from another.

#pragma once

#include "core/monitor/monitor.h"
#include "core/textbook/move_choice.h"
#include "core/textbook/tour_table.h"

namespace arctour::textbook {

class Neighbourhood {
 public:
  virtual ~Neighbourhood() = default;

  // Offers the feasible moves from `tour` to `choice`. Breaks off if the monitor says to stop.
  virtual void Scan(const TourTable& tour, MoveChoice& choice, Monitor& monitor) = 0;
};

}  // namespace arctour::textbook
