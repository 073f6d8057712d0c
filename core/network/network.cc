#include "core/network/network.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "absl/strings/str_cat.h"
#include "core/network/box_tree.h"
#include "core/network/prepared_file.h"

namespace arctour {
namespace {

using network::Position;

// In the order of StreetClass.
constexpr std::array<std::string_view, 9> kClassNames = {
    "motorway", "trunk", "primary", "secondary", "tertiary", "ferry", "street", "service", "path"};

NetworkFacts FactsOf(const network::Contents& contents) {
  const network::Summary& summary = contents.summary();
  NetworkFacts facts;
  facts.profile = contents.TextAt(summary.profile);
  if (summary.on_map()) {
    facts.cost_unit = summary.measure == network::Measure::kMetres ? "metres" : "seconds";
  }
  if (!contents.branches.empty()) {
    const auto& [low, high] = contents.branches.back().box;
    facts.bounds = {low.longitude(), low.latitude(), high.longitude(), high.latitude()};
  }
  facts.node_count = contents.junction_count();
  facts.arc_count = summary.open_lanes;
  facts.bytes = contents.bytes;
  facts.attribution = contents.TextAt(summary.attribution);
  facts.checksum = absl::StrCat(absl::Hex(contents.checksum, absl::kZeroPad16));
  facts.left_hand_traffic = summary.left_hand_traffic != 0;
  return facts;
}

StreetLine StreetLineOf(const network::Contents& contents, std::uint32_t index) {
  const network::Segment& segment = contents.segments[index];
  const bool forward = contents.IsOpen(2 * index), backward = contents.IsOpen(2 * index + 1);
  StreetLine street = {kClassNames[static_cast<int>(segment.street_class)],
                       std::string(contents.TextAt(segment.name)),
                       forward != backward,
                       {{}, {}, true}};
  const std::span<const Position> line = contents.LineOf(index);
  for (std::size_t i = 0; i < line.size(); ++i) {
    const Position at = line[forward ? i : line.size() - 1 - i];
    street.line.x.push_back(at.longitude());
    street.line.y.push_back(at.latitude());
  }
  return street;
}

}  // namespace

absl::StatusOr<std::shared_ptr<const Network>> Network::Open(const std::string& path) {
  absl::StatusOr<std::unique_ptr<const network::Contents>> contents =
      network::ReadPreparedFile(path);
  if (!contents.ok()) return contents.status();
  return std::make_shared<const Network>(*std::move(contents));
}

Network::Network(std::unique_ptr<const network::Contents> contents)
    : contents_(std::move(contents)), facts_(FactsOf(*contents_)) {}

Network::~Network() = default;

absl::Status Network::Save(const std::string& path) const {
  return network::WritePreparedFile(*contents_, path);
}

absl::StatusOr<StreetMap> Network::StreetsWithin(const Bounds& box, std::size_t limit) const {
  if (absl::Status status = contents_->storage->Check(); !status.ok()) return status;
  if (!(box.west <= box.east && box.south <= box.north)) {
    return absl::InvalidArgumentError("a box runs from west to east, and from south to north");
  }
  const auto corner = [](double longitude, double latitude) {
    return Position::OfDegrees(std::clamp(longitude, -180.0, 180.0),
                               std::clamp(latitude, -90.0, 90.0));
  };
  const network::Box window = {corner(box.west, box.south), corner(box.east, box.north)};
  StreetMap map;
  for (std::size_t rank = 0; rank < kClassNames.size() && !map.thinned; ++rank) {
    // Part of a class looks like a broken map, and is shown only in place of a nearly empty one.
    const std::size_t room = limit - map.streets.size();
    const bool whole_or_none = map.streets.size() > limit / 16;
    std::vector<std::uint32_t> found;
    ForSegmentsWithin(*contents_, window, static_cast<network::StreetClass>(rank),
                      [&](std::uint32_t segment) {
                        found.push_back(segment);
                        return !whole_or_none || found.size() <= room;
                      });
    map.thinned = found.size() > room;
    if (map.thinned && whole_or_none) break;
    const std::size_t count = std::min(room, found.size());
    for (std::size_t i = 0; i < count; ++i) {
      map.streets.push_back(StreetLineOf(*contents_, found[i * found.size() / count]));
    }
  }
  return map;
}

}  // namespace arctour
