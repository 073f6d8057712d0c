#include "core/routes/ends.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace arctour {

std::vector<Node> Ends::AllPlaces() const {
  std::vector<Node> places(place_count);
  std::iota(places.begin(), places.end(), 0);
  return places;
}

std::vector<Node> Ends::TourOf(std::span<const Node> route) const {
  std::vector<Node> tour;
  tour.reserve(tour_size());
  if (open) tour.push_back(gate());
  tour.insert(tour.end(), route.begin(), route.end());
  return tour;
}

std::vector<Node> Ends::RouteOf(std::span<const Node> tour) const {
  const auto first = std::find(tour.begin(), tour.end(), open ? gate() : start.value_or(0));
  std::vector<Node> route;
  route.reserve(place_count);
  route.insert(route.end(), first + (open ? 1 : 0), tour.end());
  route.insert(route.end(), tour.begin(), first);
  return route;
}

Graph Ends::WithGate(const Graph& places) const {
  std::vector<Arc> first = {0};
  std::vector<Node> heads;
  std::vector<Cost> costs;
  heads.reserve(places.arc_count() + std::size_t{2} * place_count);
  costs.reserve(heads.capacity());
  const auto add = [&](Node head, Cost cost) {
    heads.push_back(head);
    costs.push_back(cost);
  };
  for (Node place = 0; place < place_count; ++place) {
    for (const Arc arc : places.OutArcs(place)) add(places.head(arc), places.cost(arc));
    if (MayEndAt(place)) add(gate(), 0);
    first.push_back(static_cast<Arc>(heads.size()));
  }
  for (Node place = 0; place < place_count; ++place) {
    if (MayStartAt(place)) add(place, 0);
  }
  first.push_back(static_cast<Arc>(heads.size()));
  return {std::move(first), std::move(heads), std::move(costs)};
}

}  // namespace arctour
