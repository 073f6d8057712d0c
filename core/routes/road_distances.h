// The legs between stops on a road network.

#pragma once

#include <optional>
#include <span>

#include "core/roads/contraction.h"
#include "core/routes/distances.h"
#include "core/routes/legs.h"

namespace arctour {

class RoadDistances final : public Distances {
 public:
  // `stops` holds the node of each place. Both arguments must outlive this.
  RoadDistances(std::span<const Node> stops, Legs& legs) : stops_(stops), legs_(legs) {}

  Cost Between(Node from, Node to, StopCheck stop) override;
  bool IsFormula() const override { return false; }
  Search Among(std::span<const Node> places, std::vector<Cost> prices, Way way,
               StopCheck stop) override;
  std::optional<Graph> AllLegs(std::span<const Node> places, std::uint64_t most_work,
                               StopCheck stop) override;

 private:
  std::span<const Node> stops_;
  Legs& legs_;
  bool searched_ = false;
  std::optional<Backbone> backbone_;  // For the searches, if it pays. The first one builds it.
};

}  // namespace arctour
