// Random draws that are the same on every platform, as the standard's distributions are not.
//
// Apart from the search's Random on purpose: that may change with any release, while a generated
// instance must keep its bytes.

#pragma once

#include <cstdint>
#include <numeric>
#include <random>
#include <utility>
#include <vector>

#include "core/model/node.h"

namespace arctour::generate {

class Dice {
 public:
  explicit Dice(std::uint64_t seed) : engine_(seed) {}

  // One of 0 … count - 1.
  std::uint32_t Below(std::uint32_t count) { return engine_() % count; }
  bool Percent(std::uint32_t chance) { return Below(100) < chance; }

  // `count` different nodes out of `nodes`, in random order.
  std::vector<Node> Sample(Node count, Node nodes) {
    std::vector<Node> all(nodes);
    std::iota(all.begin(), all.end(), 0);
    for (Node i = 0; i < count; ++i) std::swap(all[i], all[i + Below(nodes - i)]);
    all.resize(count);
    return all;
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace arctour::generate
