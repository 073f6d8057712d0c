// What a search must know of a two-way street, if its first and its last house are to stand for
// all.
//
// A route serves the street by driving through it, or else by a trip from each end that turns round
// at the longest gap between two houses. So each end is charged for both trips, half on the way in
// and half on the way out, and one charge is given back. An arc between the two ends saves the
// other.
//
// A route with a free end saves the charge on its last way out. That charge is then the most which
// ending anywhere in the street could save, so that bounds hold. Only the way out of the end's own
// drive is sure to be saved, and the rest is a *discount*. A cheapest route that gets none is the
// cheapest of all.

#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>

#include "core/graph/graph.h"

namespace arctour {

// A point of a street.
struct Milepost {
  Cost ahead = 0, back = 0;  // The way from the street's start, and to it.
  Cost drive = 0;            // The longest way out of a drive there.

  Cost To(const Milepost& other) const { return std::max(other.ahead - ahead, back - other.back); }
  Cost RoundTrip(const Milepost& other) const { return To(other) + other.To(*this); }
};

struct StreetCharges {
  struct End {
    Cost in, out;  // Added to its arcs.
    Cost through;  // The cost of its arc to the other end.
    Cost discount;
  };

  std::array<End, 2> ends;
  Cost given_back;
  std::size_t turn;  // The first house beyond the longest gap.
};

// For three houses or more. `approaches` are the least that it costs to get to each end and away
// again, for a route that does not drive through. No charge is negative.
StreetCharges ChargeStreet(std::span<const Milepost> houses, bool free_end,
                           std::array<Cost, 2> approaches = {});

}  // namespace arctour
