// The strongly connected components of a draft's turns, and which of them are the mainland.

#pragma once

#include <cstdint>
#include <vector>

#include "core/network/contents.h"

namespace arctour::network {

struct Components {
  // Of each state. A turn never leads to a component with a higher number.
  std::vector<std::uint32_t> of;
  std::vector<State> order;    // All states, by their components.
  std::vector<double> metres;  // Of the lanes of each. It is 0 if the component has no cycle.
};

// Tarjan's algorithm. `metres` is by state. No turn is taken from a state that is `left_out`.
Components FindComponents(const Draft& draft, const std::vector<float>& metres,
                          const std::vector<bool>& left_out);

// Sets each segment's island, and whether its lanes are enterable and leavable. The mainland is the
// longest component, and all others that are as long as a small town's streets.
void MarkMainland(const Components& components, Draft& draft);

}  // namespace arctour::network
