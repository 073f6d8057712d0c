// Ranks many places from coarse to fine with no matrix: again and again, one of the two nearest
// places is dropped. The places that stay longest stand one in each district, street or house.

#pragma once

#include <span>
#include <vector>

#include "core/graph/graph.h"
#include "core/routes/ends.h"

namespace arctour {

struct NearLeg {
  Node from, to;
  Cost cost;
};

class Thinning {
 public:
  explicit Thinning(const Ends& ends);

  // In rising order.
  const std::vector<Node>& left() const { return left_; }
  // The leg from each dropped place to one that stayed longer, the first dropped first. Its cost
  // is the mean of both ways.
  const std::vector<NearLeg>& drops() const { return drops_; }

  // Given the shortest legs out of each place that is left, place by place, and those into each,
  // drops places until `count` are left or the legs run out. A fixed start or end stays.
  void Thin(std::span<const NearLeg> outs, std::vector<NearLeg> ins, Node count);

 private:
  Ends ends_;
  std::vector<Node> left_;
  std::vector<NearLeg> drops_;
  std::vector<bool> dropped_;
};

}  // namespace arctour
