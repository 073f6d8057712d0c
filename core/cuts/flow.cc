#include "core/cuts/flow.h"

#include <numeric>
#include <utility>

namespace arctour {

Flow::Flow(Node node_count, std::vector<Edge> arcs)
    : arcs_(std::move(arcs)),
      first_(node_count + 1),
      support_(node_count, arcs_),
      inside_(node_count) {
  for (const Edge& arc : arcs_) ++first_[arc.one + 1];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
}

double Flow::Exits(const Border& border) const {
  std::uint8_t* const inside = inside_.data();
  for (const Node node : border.inside()) inside[node] = 1;
  double exits = 0;
  for (const Node tail : border.tails) {
    for (const Arc arc : OutArcs(tail)) {
      exits += arcs_[arc].weight * (1 - inside[arcs_[arc].other]);
    }
  }
  for (const Node node : border.inside()) inside[node] = 0;
  return exits;
}

double Flow::Exits(const Cut& cut) const {
  double exits = 0;
  for (const Border& border : cut.borders) exits += Exits(border);
  return exits;
}

}  // namespace arctour
