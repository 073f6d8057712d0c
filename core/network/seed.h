// Where searches of the hierarchy begin and end.

#pragma once

#include <vector>

#include "core/network/contents.h"

namespace arctour::network {

// A state, and the weight that lies between it and a stop.
struct Seed {
  State state;
  Weight weight;
};

// A search takes whichever is best.
using Seeds = std::vector<Seed>;

}  // namespace arctour::network
