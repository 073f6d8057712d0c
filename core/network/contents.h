// What a network holds: flat arrays, which are the same in memory and in a prepared file. Any
// change to these types needs a new version of the file, and a way to read the old one.
//
// A *segment* is a stretch of street between two junctions, and a *lane* is one direction of it.
// Searches run on *states*. On a map, a state is "about to drive this lane", so that the step from
// one to the next is a turn, which may be banned or take time. Lane i is state i, and further
// states are copies of lanes that remember how the vehicle came. An arc list has no rules for
// turns, so its states are its junctions.

#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "absl/status/status.h"
#include "core/model/node.h"
#include "core/network/geometry.h"

namespace arctour::network {

using Lane = std::uint32_t;  // Twice its segment, plus 1 if it runs against the segment's points.
using State = std::uint32_t;
// What searches add up. On a map it is a whole number, so sums are exact.
using Weight = double;

inline constexpr Weight kNoWay = std::numeric_limits<Weight>::infinity();
inline constexpr State kNoState = std::numeric_limits<State>::max();

// Major ones first.
enum class StreetClass : std::uint8_t {
  kMotorway,
  kTrunk,
  kPrimary,
  kSecondary,
  kTertiary,
  kFerry,
  kStreet,
  kService,
  kPath,
};

// The *mainland* is the large components: sets of streets that all lead to each other.
enum LaneFlag : std::uint8_t {
  kLocal = 1,      // Only for traffic that starts or ends in its zone.
  kInBan = 2,      // A banned sequence of lanes goes on from this one.
  kEnterable = 4,  // It can be reached from the mainland.
  kLeavable = 8,   // The mainland can be reached from it.
};

struct Segment {
  std::array<Weight, 2> weights = {kNoWay, kNoWay};  // Of its lanes.
  std::array<Node, 2> ends = {};                     // The junctions at which its lanes begin.
  std::uint32_t first_point = 0;                     // Its points end where the next one's begin.
  std::uint32_t name = 0;                            // A place in the text.
  std::uint32_t island = 0;  // Its component, if that has a cycle and is not the longest; else 0.
  std::array<std::uint8_t, 2> flags = {};  // The LaneFlags of its lanes.
  StreetClass street_class = StreetClass::kStreet;
  std::uint8_t unused = 0;

  // Whether a route can come from the mainland, stop here, and go back.
  bool IsOnMainland() const {
    return ((flags[0] | flags[1]) & kEnterable) && ((flags[0] | flags[1]) & kLeavable);
  }
};

// Of the tree of boxes: see box_tree.h.
struct Branch {
  Box box;
  std::uint32_t classes = 0;  // A bit for each StreetClass below it.
};

struct Turn {
  State to;
  std::uint32_t tenths;  // Of a second, for the turn alone.
};

struct Copy {
  Lane lane;
  State state;
};

// An arc of the hierarchy, as one of its ends holds it.
struct Link {
  Weight weight;
  State other;
  State via;  // What a shortcut passes, or kNoState.
};

// A state's links to those that were contracted later. Rows lie in the order of contraction.
struct Row {
  std::uint32_t first_out = 0, first_in = 0, end = 0;
};

enum class Measure : std::uint32_t {
  kOwnCosts,  // An arc list's: a weight is the cost times `units_per_cost`.
  kSeconds,   // A weight is tenths of a second.
  kMetres,    // A weight is tenths of a metre times kTimeSpan, plus tenths of a second.
};

inline constexpr Weight kTimeSpan = 0x1p25;  // 38 days. It leaves 26,000 km for the distance.

struct Summary {
  double units_per_cost = 10;
  Weight weight_per_metre = 0;  // The mean over all lanes; 0 with no coordinates.
  std::uint64_t open_lanes = 0;
  Measure measure = Measure::kSeconds;
  std::uint32_t profile = 0, attribution = 0;  // Places in the text.
  std::uint32_t left_hand_traffic : 1 = 0;
  // How long a cost of 1 takes, if an arc list said that its costs are times.
  std::uint32_t milliseconds_per_cost : 31 = 0;
  std::uint32_t first_number = 0;     // What junction 0 is called, if the nodes have no keys.
  std::uint32_t first_core_link = 0;  // Rows from here on belong to states that are not contracted.

  bool on_map() const { return measure != Measure::kOwnCosts; }

  // Both in units.
  double CostOf(Weight weight) const {
    return measure == Measure::kMetres ? std::floor(weight / kTimeSpan) : weight;
  }
  double TimeOf(Weight weight) const {
    if (measure != Measure::kMetres || weight == kNoWay) return weight;
    return weight - CostOf(weight) * kTimeSpan;
  }

  // The weight of a share of a lane. It is whole if the lane's is.
  Weight PartOf(Weight weight, double share) const {
    if (share == 1 || units_per_cost == 1) return weight * share;
    const Weight time = std::round(TimeOf(weight) * share);
    if (measure != Measure::kMetres) return time;
    return std::round(CostOf(weight) * share) * kTimeSpan + time;
  }
};

template <template <typename> typename Array>
struct Sections {
  Array<Summary> summaries;  // One.
  Array<char> text;          // Strings that end in a zero. The first is empty.
  Array<Segment> segments;   // Along a Hilbert curve.
  Array<Position> points;    // None if the network has no coordinates.
  Array<Branch> branches;
  Array<std::uint32_t> first_arm;  // Of each junction, and last the count of arms.
  Array<Lane> arms;                // The lanes that begin at each junction, open or not.
  // On a map, OpenStreetMap's ids in rising order, and their points. For an arc list, the places of
  // its labels in the text, in the labels' order, and their junctions.
  Array<std::int64_t> node_keys;
  Array<std::uint32_t> node_values;
  Array<std::uint32_t> first_turn;  // Of each state, and last the count of turns.
  Array<Turn> turns;
  Array<Lane> copied_lanes;  // Of the states past the lanes.
  Array<Copy> copies;        // The same, by lane.
  Array<Row> rows;           // Of each state.
  Array<Link> links;

  // Calls visit(array, ...) with the same array of each argument, in the order of the file.
  template <typename Visit, typename... Each>
  static void Zip(Visit visit, Each&... each) {
    visit(each.summaries...);
    visit(each.text...);
    visit(each.segments...);
    visit(each.points...);
    visit(each.branches...);
    visit(each.first_arm...);
    visit(each.arms...);
    visit(each.node_keys...);
    visit(each.node_values...);
    visit(each.first_turn...);
    visit(each.turns...);
    visit(each.copied_lanes...);
    visit(each.copies...);
    visit(each.rows...);
    visit(each.links...);
  }

  const Summary& summary() const { return summaries.front(); }
  std::string_view TextAt(std::size_t place) const { return &text[place]; }

  Node junction_count() const { return first_arm.size() - 1; }
  Lane lane_count() const { return 2 * segments.size(); }
  Weight WeightOf(Lane lane) const { return segments[lane / 2].weights[lane % 2]; }
  bool IsOpen(Lane lane) const { return WeightOf(lane) != kNoWay; }
  bool Has(Lane lane, LaneFlag flag) const { return segments[lane / 2].flags[lane % 2] & flag; }
  Node TailOf(Lane lane) const { return segments[lane / 2].ends[lane % 2]; }
  Node HeadOf(Lane lane) const { return TailOf(lane ^ 1); }
  Lane LaneOf(State state) const {
    return state < lane_count() ? state : copied_lanes[state - lane_count()];
  }

  std::span<const Position> LineOf(std::size_t segment) const {
    const std::size_t first = segments[segment].first_point;
    const bool last = segment + 1 == segments.size();
    return Slice(points, first, last ? points.size() : segments[segment + 1].first_point);
  }
  std::span<const Lane> ArmsOf(Node junction) const {
    return Slice(arms, first_arm[junction], first_arm[junction + 1]);
  }
  std::span<const Turn> TurnsOf(State state) const {
    return Slice(turns, first_turn[state], first_turn[state + 1]);
  }
  // The links out of a state, or with `backward` those into it.
  std::span<const Link> LinksOf(State state, bool backward) const {
    const Row& row = rows[state];
    return backward ? Slice(links, row.first_in, row.end)
                    : Slice(links, row.first_out, row.first_in);
  }

 private:
  template <typename T>
  static std::span<const T> Slice(const Array<T>& array, std::size_t first, std::size_t end) {
    return {array.data() + first, end - first};
  }
};

template <typename T>
using Owned = std::vector<T>;
template <typename T>
using Viewed = std::span<const T>;

// A network while it is prepared.
struct Draft : Sections<Owned> {
  Draft() {
    summaries.emplace_back();
    text.push_back(0);
  }

  // Returns its place in the text.
  std::uint32_t AddText(std::string_view words) {
    const std::uint32_t place = text.size();
    text.insert(text.end(), words.begin(), words.end());
    text.push_back(0);
    return place;
  }
};

// Whatever the arrays lie in.
class Storage {
 public:
  virtual ~Storage() = default;
  // Fails if the arrays can no longer be trusted.
  virtual absl::Status Check() const { return absl::OkStatus(); }
};

struct Contents : Sections<Viewed> {
  std::unique_ptr<const Storage> storage;
  std::uint64_t bytes = 0, checksum = 0;  // Of the prepared file.
};

}  // namespace arctour::network
