#include "core/network/snap.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "absl/strings/cord.h"
#include "absl/strings/escaping.h"
#include "absl/strings/numbers.h"
#include "absl/strings/str_cat.h"
#include "absl/strings/str_format.h"
#include "core/model/naming.h"
#include "core/model/rules.h"
#include "core/network/box_tree.h"
#include "core/network/network_legs.h"

namespace arctour::network {
namespace {

// A point this near a junction is the junction. Six decimals of a degree are about as exact.
constexpr double kJunctionMetres = 0.15;
// A stop that must not be in a junction stands this far before it.
constexpr double kStandBackMetres = 0.5;

// The point that lies `along` metres from the start of a segment.
Spot SpotAlong(const Contents& network, std::uint32_t segment, double along) {
  const std::span<const Position> line = network.LineOf(segment);
  const double length = Metres(line);
  Spot spot = {.segment = segment};
  if (std::min(along, length - along) <= kJunctionMetres) {
    const bool at_end = along > length / 2;
    spot.share = at_end;
    spot.junction = network.segments[segment].ends[at_end];
    spot.at = at_end ? line.back() : line.front();
    return spot;
  }
  spot.share = along / length;
  for (std::size_t i = 1; i < line.size() && along > 0; ++i) {
    const double piece = Metres(line[i - 1], line[i]);
    if (piece == 0) continue;
    spot.at = Between(line[i - 1], line[i], std::min(1.0, along / piece));
    spot.direction = Plane(line[i - 1])(line[i]).Unit();
    along -= piece;
  }
  return spot;
}

void Relate(Position place, Spot& spot) {
  spot.to_place = Plane(spot.at)(place);
  spot.distance = Metres(spot.at, place);
}

std::optional<Spot> NearestSpot(const Contents& network, Position place, double radius,
                                absl::FunctionRef<bool(const Segment&)> usable) {
  const Plane plane(place);
  std::uint32_t nearest = kNoSegment;
  std::size_t piece = 0;
  double piece_share = 0, least = radius + kJunctionMetres;
  ForSegmentsNear(network, place, least, [&](std::uint32_t segment) {
    if (network.segments[segment].street_class == StreetClass::kFerry ||
        !usable(network.segments[segment])) {
      return least;
    }
    const std::span<const Position> line = network.LineOf(segment);
    for (std::size_t i = 0; i + 1 < line.size(); ++i) {
      const Offset from = plane(line[i]), run = plane(line[i + 1]) - from;
      const double squared = run.Dot(run);
      const double share = squared > 0 ? std::clamp(-from.Dot(run) / squared, 0.0, 1.0) : 0;
      const Offset gap = {from.east + share * run.east, from.north + share * run.north};
      if (gap.Dot(gap) >= least * least) continue;
      least = std::sqrt(gap.Dot(gap));
      nearest = segment;
      piece = i;
      piece_share = share;
    }
    return least;
  });
  if (nearest == kNoSegment) return std::nullopt;
  const std::span<const Position> line = network.LineOf(nearest);
  Spot spot =
      SpotAlong(network, nearest,
                Metres(line.first(piece + 1)) + piece_share * Metres(line[piece], line[piece + 1]));
  Relate(place, spot);
  return spot;
}

std::optional<Spot> SpotOfMapNode(const Contents& network, const std::string& name) {
  std::int64_t id = 0;
  if (!absl::SimpleAtoi(name, &id)) return std::nullopt;
  const auto key = std::ranges::lower_bound(network.node_keys, id);
  if (key == network.node_keys.end() || *key != id) return std::nullopt;
  const std::uint32_t point = network.node_values[key - network.node_keys.begin()];
  const auto after = std::ranges::upper_bound(network.segments, point, {}, &Segment::first_point);
  const std::uint32_t segment = after - network.segments.begin() - 1;
  const std::size_t count = point - network.segments[segment].first_point + 1;
  return SpotAlong(network, segment, Metres(network.LineOf(segment).first(count)));
}

std::optional<Spot> SpotOfListedNode(const Contents& network, const std::string& name) {
  Spot spot;
  if (network.node_keys.empty()) {
    std::uint64_t number = 0;
    if (!absl::SimpleAtoi(name, &number)) return std::nullopt;
    number -= network.summary().first_number;
    if (number >= network.junction_count()) return std::nullopt;
    spot.junction = number;
  } else {
    const auto label = [&](std::int64_t key) { return network.TextAt(key); };
    const auto key = std::ranges::lower_bound(network.node_keys, std::string_view(name), {}, label);
    if (key == network.node_keys.end() || label(*key) != name) return std::nullopt;
    spot.junction = network.node_values[key - network.node_keys.begin()];
  }
  const std::span<const Lane> arms = network.ArmsOf(spot.junction);
  if (arms.empty()) return spot;
  spot.segment = arms.front() / 2;
  spot.share = arms.front() % 2;
  if (!network.points.empty()) spot.at = network.LineOf(spot.segment)[arms.front() % 2];
  return spot;
}

std::string InWords(double metres) {
  return metres < 10'000 ? absl::StrFormat("%.4g m", metres)
                         : absl::StrFormat("%.0f km", metres / 1000);
}

std::uint32_t IslandOf(const Contents& network, const Spot& spot) {
  return spot.segment == kNoSegment ? 0 : network.segments[spot.segment].island;
}

bool IsOnMainland(const Contents& network, const Spot& spot) {
  return spot.segment != kNoSegment && network.segments[spot.segment].IsOnMainland();
}

// The island that all spots are on, or else the large one that most of them are on.
std::uint32_t HomeOf(const Contents& network, const std::vector<Spot>& spots) {
  std::map<std::uint32_t, std::size_t> votes;
  for (const Spot& spot : spots) votes[IslandOf(network, spot)] += IsOnMainland(network, spot);
  if (votes.size() == 1) return votes.begin()->first;
  votes.try_emplace(0, 0);
  return std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first;
}

class Snapper {
 public:
  Snapper(const Contents& network, const Problem& problem) : network_(network), problem_(problem) {}

  // With no `island`, any will do.
  absl::StatusOr<Spot> Snap(Node index, std::optional<std::uint32_t> island) const {
    const Place& place = problem_.places[index];
    if (place.node) return AtNode(index);
    if (network_.points.empty()) {
      return Refusal(index, " needs a node, since the network has no latitudes and longitudes");
    }
    const bool open = IsOpen(problem_);
    const int needs = (open && StartOf(problem_) == index ? 0 : kEnterable) |
                      (IsFixedEnd(problem_, index) ? 0 : kLeavable);
    const auto usable = [&](const Segment& segment) {
      const bool connected = ((segment.flags[0] | segment.flags[1]) & needs) == needs;
      return island ? connected && segment.island == *island : connected || segment.island != 0;
    };
    const Position at = Position::OfDegrees(*place.longitude, *place.latitude);
    const double radius = place.radius.value_or(kDefaultRadius);
    if (const std::optional<Spot> spot = NearestSpot(network_, at, radius, usable)) return *spot;

    std::string message = absl::StrCat(" has no usable street within ", InWords(radius));
    if (const std::optional<Spot> far = NearestSpot(network_, at, HUGE_VAL, usable)) {
      absl::StrAppend(&message, ": the nearest is ", InWords(far->distance), " away");
      const Position swapped = {at.y, at.x};
      if (std::abs(*place.longitude) <= 90 && far->distance > kDefaultRadius &&
          NearestSpot(network_, swapped, std::max(radius, kDefaultRadius), usable)) {
        absl::StrAppend(&message, ". Its latitude and longitude look swapped");
      }
    }
    absl::Status status = Refusal(index, message);
    status.SetPayload(std::string(kNoStreetPayload), absl::Cord(absl::StrCat(index)));
    return status;
  }

  // A stop in a junction may be left by any street, which must not be a way round a banned turn.
  void StandBackFromBans(Spot& spot) const {
    const auto is_banned_from = [&](Lane arm) { return network_.Has(arm ^ 1, kInBan); };
    if (spot.junction == kNoNode) return;
    const std::span<const Lane> arms = network_.ArmsOf(spot.junction);
    if (std::ranges::none_of(arms, is_banned_from)) return;
    const Lane arm = std::ranges::max(arms, {}, [&](Lane lane) {
      const Segment& segment = network_.segments[lane / 2];
      return std::tuple(segment.IsOnMainland(), !((segment.flags[0] | segment.flags[1]) & kLocal),
                        segment.street_class != StreetClass::kFerry,
                        network_.IsOpen(lane) && network_.IsOpen(lane ^ 1), is_banned_from(lane));
    });
    const double length = Metres(network_.LineOf(arm / 2));
    const double back = std::min(kStandBackMetres, length / 2);
    Spot moved = SpotAlong(network_, arm / 2, arm % 2 ? length - back : back);
    moved.to_place = spot.to_place;
    moved.distance = spot.distance;
    spot = moved;
  }

 private:
  absl::StatusOr<Spot> AtNode(Node index) const {
    const Place& place = problem_.places[index];
    const bool on_map = network_.summary().on_map();
    std::optional<Spot> spot = (on_map ? SpotOfMapNode : SpotOfListedNode)(network_, *place.node);
    if (!spot) {
      constexpr std::size_t kMostQuoted = 60;
      return Refusal(index, absl::StrCat(": the network has no node \"",
                                         absl::Utf8SafeCEscape(place.node->substr(0, kMostQuoted)),
                                         "\"", on_map ? " on a usable street" : ""));
    }
    if (place.latitude && place.longitude && !network_.points.empty()) {
      Relate(Position::OfDegrees(*place.longitude, *place.latitude), *spot);
    }
    return *spot;
  }

  absl::Status Refusal(Node index, const std::string& cause) const {
    const std::string name =
        LabelOf(problem_, index) != nullptr
            ? NameOf(problem_, index)
            : absl::StrCat("place ", std::uint64_t{index} + problem_.label_offset);
    return absl::InvalidArgumentError(name + cause);
  }

  const Contents& network_;
  const Problem& problem_;
};

}  // namespace

bool IsFixedEnd(const Problem& problem, Node place) {
  if (!IsOpen(problem)) return false;
  if (problem.end) return place == *problem.end;
  return problem.places.size() == 2 && StartOf(problem) == 1 - place;
}

absl::StatusOr<std::vector<Spot>> SnapPlaces(const Contents& network, const Problem& problem) {
  const Snapper snapper(network, problem);
  std::vector<Spot> spots;
  for (Node place = 0; place < problem.places.size(); ++place) {
    const absl::StatusOr<Spot> spot = snapper.Snap(place, std::nullopt);
    if (!spot.ok()) return spot.status();
    spots.push_back(*spot);
  }
  const std::uint32_t home = HomeOf(network, spots);
  for (Node place = 0; place < spots.size(); ++place) {
    if (IslandOf(network, spots[place]) != home) {
      // A place far out on another large island stays there, and the solve says that no way leads.
      const absl::StatusOr<Spot> spot = snapper.Snap(place, home);
      if (!spot.ok() && !IsOnMainland(network, spots[place])) return spot.status();
      if (spot.ok()) spots[place] = *spot;
    }
    if (StartOf(problem) != place && !IsFixedEnd(problem, place)) {
      snapper.StandBackFromBans(spots[place]);
    }
  }
  return spots;
}

}  // namespace arctour::network
