// The legs between points, which a formula gives and a k-d tree searches.

#pragma once

#include <span>
#include <vector>

#include "core/points/points.h"
#include "core/routes/distances.h"
#include "core/routes/ends.h"

namespace arctour {

class PointDistances final : public Distances {
 public:
  // `stops` holds the point of each place. Both arguments must outlive this.
  PointDistances(std::span<const Node> stops, const Points& points)
      : stops_(stops), points_(points), place_at_(points.size()) {
    for (Node place = 0; place < stops.size(); ++place) place_at_[stops[place]] = place;
  }

  Cost Between(Node from, Node to, StopCheck stop) override;
  bool IsFormula() const override { return true; }
  Search Among(std::span<const Node> places, std::vector<Cost> prices, Way way,
               StopCheck stop) override;
  std::optional<Graph> AllLegs(std::span<const Node> places, std::uint64_t most_work,
                               StopCheck stop) override;

  // From each place, on to the nearest that is still to be visited. Empty if stopped.
  std::vector<Node> FirstRoute(const Ends& ends, StopCheck stop) const;

 private:
  std::span<const Node> stops_;
  const Points& points_;
  std::vector<Node> place_at_;  // Each point that is a stop.
};

}  // namespace arctour
