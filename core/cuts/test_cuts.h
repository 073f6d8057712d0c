// Seeded cuts for tests.

#pragma once

#include <numeric>
#include <vector>

#include "core/cuts/cut.h"
#include "core/graph/random.h"

namespace arctour {

// A set, or a comb with three teeth that are pairs.
inline Cut RandomCut(Node n, Random& random) {
  std::vector<Node> nodes(n);
  std::iota(nodes.begin(), nodes.end(), 0);
  random.Shuffle(nodes);
  if (n < 6 || random.Below(2) == 0) {
    nodes.resize(1 + random.Below(n - 1));
    return Cut::Leaving(nodes);
  }
  Cut comb = {{{NodeSet(nodes.begin() + 3, nodes.begin() + 6 + random.Below(n - 5))}}, 5};
  for (int i = 0; i < 3; ++i) comb.borders.push_back({{nodes[i], nodes[i + 3]}});
  return comb;
}

}  // namespace arctour
