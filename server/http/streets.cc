#include "server/http/streets.h"

#include <algorithm>
#include <cmath>

#include "absl/strings/numbers.h"
#include "absl/strings/str_format.h"
#include "absl/strings/str_split.h"
#include "core/network/network.h"
#include "server/http/json.h"
#include "server/http/line.h"

namespace arctour::http {
namespace {

constexpr std::uint32_t kMostStreets = 20'000;  // About what a browser draws in a second.
constexpr Bytes kPerStreet = kKiB;              // Its line, and its text as that grows.

constexpr std::string_view kClassesByRank[] = {
    "motorway", "trunk", "primary", "secondary", "tertiary", "ferry", "street", "service", "path"};

// A map that is zoomed out may ask for more than the globe, so the degrees have no limits.
std::optional<Bounds> ParseBox(const std::string& text) {
  std::vector<double> sides;
  for (const absl::string_view side : absl::StrSplit(text, ',')) {
    if (!absl::SimpleAtod(side, &sides.emplace_back()) || !std::isfinite(sides.back())) return {};
  }
  if (sides.size() != 4 || sides[0] > sides[2] || sides[1] > sides[3]) return {};
  return Bounds{std::clamp(sides[0], -180.0, 180.0), std::clamp(sides[1], -90.0, 90.0),
                std::clamp(sides[2], -180.0, 180.0), std::clamp(sides[3], -90.0, 90.0)};
}

absl::StatusOr<std::string> WriteStreets(const Network& network, const Bounds& box,
                                         std::size_t limit) {
  const absl::StatusOr<StreetMap> map = network.StreetsWithin(box, limit);
  if (!map.ok()) return map.status();
  std::string json =
      absl::StrFormat(R"({"type":"FeatureCollection","attribution":%s,"truncated":%s,"features":[)",
                      Quoted(network.facts().attribution), map->thinned ? "true" : "false");
  for (const StreetLine& street : map->streets) {
    const auto rank = std::ranges::find(kClassesByRank, street.street_class) - kClassesByRank;
    absl::StrAppendFormat(
        &json,
        R"(%s{"type":"Feature","properties":{"name":%s,"class":%s,"rank":%d,"oneway":%s},"geometry":%s})",
        json.ends_with('[') ? "" : ",", Quoted(street.name), Quoted(street.street_class), rank,
        street.one_way ? "true" : "false", ToGeoJson(street.line));
  }
  return json += "]}";
}

}  // namespace

absl::StatusOr<Writer> ReadStreetsQuery(Request& request, google::protobuf::Message&) {
  const auto network =
      request.admission.networks().Find(request.fields.extract("network").mapped());
  if (!network.ok()) return absl::NotFoundError(network.status().message());
  if (!(*network)->facts().bounds)
    return absl::FailedPreconditionError("the network has no latitudes and longitudes");
  std::optional<Bounds> box;
  std::uint32_t limit = kMostStreets;
  for (const auto& [name, value] : request.fields) {
    if (name == "bbox") {
      box = ParseBox(value);
    } else if (name != "limit") {
      return absl::InvalidArgumentError("the query has no field " + Quoted(name) +
                                        ", only bbox and limit");
    } else if (!absl::SimpleAtoi(value, &limit) || limit == 0) {
      return absl::InvalidArgumentError("limit must be a whole number from 1");
    }
  }
  if (!box)
    return absl::InvalidArgumentError(
        "the query needs bbox=WEST,SOUTH,EAST,NORTH, in degrees and in that order");
  limit = std::min(limit, kMostStreets);
  const Bytes most = std::min<Bytes>(limit, (*network)->facts().arc_count) * kPerStreet;
  if (absl::Status room = request.body.memory.Resize(most); !room.ok()) return room;
  return [network = *network, box = *box, limit](const Response&) {
    return WriteStreets(*network, box, limit);
  };
}

}  // namespace arctour::http
