#include "core/matrix/twins.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/matrix/short_cuts.h"

namespace arctour {
namespace {

// The rows that give a first idea of whether two columns agree.
constexpr Node kSampledRows = 100;
// Among more nodes than this, twins are merged only if they leave fewer than this share.
constexpr Node kFewNodes = 300;
constexpr double kWorthMerging = 0.97;

// What a twin's arcs out and in cost more than those of its group's first node.
struct Twin {
  Node node;
  Cost out = 0, in = 0;
};

// With those constants taken off, every arc within a group costs `stay`.
struct Place {
  std::vector<Twin> twins;
  Cost stay = 0;
};

// Twins agree on this, unless they are among the nodes that it looks at.
Cost Bearing(const Matrix& matrix, Node node) { return matrix(node, 0) - matrix(node, 1); }

// The constant by which cost(node, k) exceeds cost(first, k) for every step-th k, if there is one.
template <typename Costs>
std::optional<Cost> Shift(Node first, Node node, Node n, Node step, Costs cost) {
  std::optional<Cost> shift;
  for (Node k = 0; k < n; k += step) {
    if (k == first || k == node) continue;
    const Cost own = cost(node, k), other = cost(first, k);
    if ((own == Matrix::kMissing) != (other == Matrix::kMissing)) return std::nullopt;
    if (own == Matrix::kMissing) continue;
    if (shift.value_or(own - other) != own - other) return std::nullopt;
    shift = own - other;
  }
  return shift;
}

// It checks only a sample of the arcs in, since a column is slow to read.
bool Join(const Matrix& matrix, Node node, Place& place) {
  const Node first = place.twins.front().node;
  const std::optional<Cost> out =
      Shift(first, node, matrix.size(), 1, [&](Node one, Node k) { return matrix(one, k); });
  if (!out) return false;
  const Cost there = matrix(first, node), back = matrix(node, first);
  const std::optional<Cost> in = Shift(first, node, matrix.size(), 1 + matrix.size() / kSampledRows,
                                       [&](Node one, Node k) { return matrix(k, one); });
  if (!in || std::max(there, back) == Matrix::kMissing || there - *in != back - *out) return false;
  if (place.twins.size() > 1 && place.stay != there - *in) return false;
  place.stay = there - *in;
  place.twins.push_back({node, *out, *in});
  return true;
}

// Checks all arcs into the twins, row by row. Any that fails gets a place of its own.
bool PartFalseTwins(const Matrix& matrix, std::vector<Place>& places, StopCheck stop) {
  struct Pair {
    Node first, node;
    Cost in;
  };
  std::vector<Pair> pairs;
  for (const Place& place : places) {
    for (const Twin& twin : std::span(place.twins).subspan(1)) {
      pairs.push_back({place.twins.front().node, twin.node, twin.in});
    }
  }
  std::vector<bool> failed(matrix.size());
  for (Node k = 0; k < matrix.size(); ++k) {
    if (stop()) return false;
    for (const auto [first, node, in] : pairs) {
      const Cost cost = matrix(k, first), wanted = cost == Matrix::kMissing ? cost : cost + in;
      if (matrix(k, node) != wanted && k != first && k != node) failed[node] = true;
    }
  }
  for (Place& place : places) {
    std::erase_if(place.twins, [&](const Twin& twin) { return failed[twin.node]; });
  }
  for (Node node = 0; node < matrix.size(); ++node) {
    if (failed[node]) places.push_back({{{node}}});
  }
  return true;
}

}  // namespace

std::optional<Groups> FindTwins(const Matrix& matrix, StopCheck stop) {
  std::vector<Place> places;
  std::vector<Cost> bearings;
  for (Node node = 0; node < matrix.size(); ++node) {
    if (stop()) return std::nullopt;
    const Cost bearing = Bearing(matrix, node);
    const auto joins = [&](Node place) {
      return (place < 2 || bearings[place] == bearing) && Join(matrix, node, places[place]);
    };
    Node place = 0;
    while (place < places.size() && !joins(place)) ++place;
    if (place == places.size()) {
      places.push_back({{{node}}});
      bearings.push_back(bearing);
    }
  }
  const double most_places =
      matrix.size() > kFewNodes ? kWorthMerging * matrix.size() : matrix.size() - 1;
  if (places.size() < 2 || static_cast<double>(places.size()) > most_places ||
      !PartFalseTwins(matrix, places, stop))
    return std::nullopt;
  std::vector<Site> sites;
  sites.reserve(places.size());
  for (const auto& [twins, stay] : places) {
    sites.push_back({twins.front().node, twins.size() > 1 ? std::optional(stay) : std::nullopt});
  }
  const std::optional<std::vector<bool>> short_cut = FindShortCuts(matrix, sites, stop);
  if (!short_cut) return std::nullopt;

  Groups groups;
  for (Node place = 0; place < places.size(); ++place) {
    for (const auto [node, out, in] : places[place].twins) {
      if (node == places[place].twins.front().node || (*short_cut)[place]) {
        groups.members.push_back({node});
      } else {
        groups.members.back().push_back(node);
        groups.extra_cost += places[place].stay + out + in;
      }
    }
  }
  if (groups.members.size() == matrix.size()) return std::nullopt;
  std::ranges::sort(groups.members);
  return groups;
}

}  // namespace arctour
