#include "core/matrix/twins.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/matrix/packed.h"
#include "core/matrix/short_cuts.h"

namespace arctour {
namespace {

// So many legs give a first idea of whether two rows agree, or two columns.
constexpr Node kSampledLegs = 100;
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

// Twins agree on this, unless they are among the first three nodes, two of which it looks at.
Cost Bearing(const Matrix& matrix, Node gate, Node node) {
  return matrix(node, gate == 0 ? 2 : 0) - matrix(node, gate == 1 ? 2 : 1);
}

// The constant by which cost(node, k) exceeds cost(first, k) for every step-th k, if there is one.
// The arc at k = `free` only has to exist for both, or for neither.
template <typename Costs>
std::optional<Cost> Shift(Node first, Node node, Node n, Node free, Node step, Costs cost) {
  std::optional<Cost> shift;
  for (Node k = 0; k < n; k += step) {
    if (k == first || k == node) continue;
    const Cost own = cost(node, k), other = cost(first, k);
    if ((own == Matrix::kMissing) != (other == Matrix::kMissing)) return std::nullopt;
    if (own == Matrix::kMissing || k == free) continue;
    if (shift.value_or(own - other) != own - other) return std::nullopt;
    shift = own - other;
  }
  return shift;
}

// It checks only a sample of the arcs in, since a column is slow to read.
bool Join(const Matrix& matrix, Gate gate, Node node, Place& place) {
  const Node first = place.twins.front().node, n = matrix.size();
  if (first == gate.node || node == gate.node) return false;
  const auto shift_out = [&](Node step) {
    return Shift(first, node, n, gate.free_in ? gate.node : kNoNode, step,
                 [&](Node one, Node k) { return matrix(one, k); });
  };
  // In a list that is sorted by street, two rows agree for long before they differ.
  const Node step = 1 + n / kSampledLegs;
  const std::optional<Cost> out = step == 1 || shift_out(step) ? shift_out(1) : std::nullopt;
  if (!out) return false;
  const Cost there = matrix(first, node), back = matrix(node, first);
  const std::optional<Cost> in = Shift(first, node, n, gate.free_out ? gate.node : kNoNode, step,
                                       [&](Node one, Node k) { return matrix(k, one); });
  if (!in || std::max(there, back) == Matrix::kMissing || there - *in != back - *out) return false;
  if (place.twins.size() > 1 && place.stay != there - *in) return false;
  place.stay = there - *in;
  place.twins.push_back({node, *out, *in});
  return true;
}

// Checks all arcs into the twins, row by row. Any that fails gets a place of its own.
bool PartFalseTwins(const Matrix& matrix, Gate gate, std::vector<Place>& places, StopCheck stop) {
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
    const bool is_free = k == gate.node && gate.free_out;
    for (const auto [first, node, in] : pairs) {
      const Cost cost = matrix(k, first),
                 wanted = cost == Matrix::kMissing || is_free ? cost : cost + in;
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

// An open route saves the constant in of the twin that it starts at, and the constant out of the
// one that it ends at. This puts first the twin that saves most. False if the ends want two.
bool PutBestEndFirst(const Matrix& matrix, Gate gate, Place& place) {
  const bool may_start = gate.free_out && matrix(gate.node, place.twins.front().node) == 0;
  const bool may_end = gate.free_in && matrix(place.twins.front().node, gate.node) == 0;
  const auto best = std::ranges::max_element(place.twins, {}, [&](const Twin& twin) {
    return std::pair(may_end ? twin.out : 0, twin.in);
  });
  std::iter_swap(place.twins.begin(), best);
  const Twin first = place.twins.front();
  place.stay += first.out + first.in;
  for (Twin& twin : place.twins) twin.out -= first.out, twin.in -= first.in;
  return !may_start || std::ranges::all_of(place.twins, [](Twin twin) { return twin.in <= 0; });
}

}  // namespace

std::optional<Groups> FindTwins(const Matrix& matrix, StopCheck stop) {
  const Gate gate = matrix.FindGate();
  const bool open = gate.node != kNoNode;
  std::vector<Place> places;
  std::vector<Cost> bearings;
  for (Node node = 0; node < matrix.size(); ++node) {
    if (stop()) return std::nullopt;
    const Cost bearing = Bearing(matrix, gate.node, node);
    const auto joins = [&](Node place) {
      return (place < 3 || bearings[place] == bearing) && Join(matrix, gate, node, places[place]);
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
  if (places.size() < (open ? 3 : 2) || static_cast<double>(places.size()) > most_places ||
      !PartFalseTwins(matrix, gate, places, stop))
    return std::nullopt;
  std::vector<Site> sites;
  sites.reserve(places.size());
  std::vector<bool> apart, shared;
  for (Place& place : places) {
    apart.push_back(open && !PutBestEndFirst(matrix, gate, place));
    shared.push_back(place.twins.size() > 1);
    sites.push_back({place.twins.front().node, shared.back() ? place.stay : 0});
  }
  std::optional<Packed> legs = Packed::Of(matrix, sites, stop);
  const auto short_cut = legs ? FindShortCuts(*legs, shared, stop) : std::nullopt;
  if (!short_cut) return std::nullopt;

  Groups groups;
  for (Node place = 0; place < places.size(); ++place) {
    for (const auto [node, out, in] : places[place].twins) {
      if (node == places[place].twins.front().node || apart[place] || (*short_cut)[place]) {
        groups.members.push_back({node});
      } else {
        groups.members.back().push_back(node);
        groups.extra_cost += places[place].stay + out + in;
      }
    }
  }
  if (groups.members.size() == matrix.size()) return std::nullopt;
  std::ranges::sort(groups.members);
  if (open)
    groups.gate =
        std::ranges::find(groups.members, std::vector{gate.node}) - groups.members.begin();
  return groups;
}

}  // namespace arctour
