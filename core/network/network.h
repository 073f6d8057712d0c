// A prepared road network: streets, their turns, and a contraction hierarchy over them.
//
//   absl::StatusOr<std::shared_ptr<const Network>> network = Network::Open("town.network");
//   problem.network = *network;
//
// It never changes, so any number of threads and solves may share one. To prepare a map, see
// core/osm/load_network.h. docs/networks.md describes the file and the method.

#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "absl/status/statusor.h"
#include "core/model/problem.h"

namespace arctour {
namespace network {
struct Contents;
}  // namespace network

// In degrees.
struct Bounds {
  double west = 0, south = 0, east = 0, north = 0;
};

struct NetworkFacts {
  std::string profile;           // "car", "bicycle" or "foot". Empty for an arc list.
  std::string cost_unit;         // "seconds" or "metres". Empty for an arc list.
  std::optional<Bounds> bounds;  // Unless it has no latitudes and longitudes.
  std::uint64_t node_count = 0;  // Of an arc list, or the junctions of a map.
  std::uint64_t arc_count = 0;   // Each open direction of a street between two junctions.
  std::uint64_t bytes = 0;       // Of the prepared file, and so of the memory that it takes.
  std::string attribution;       // Whom a map of it must credit, if anyone.
  std::string checksum;          // Sixteen hexadecimal digits. Equal networks have equal ones.
  bool left_hand_traffic = false;
};

// A stretch of street between two junctions.
struct StreetLine {
  // "motorway", "trunk", "primary", "secondary", "tertiary", "ferry", "street", "service" or
  // "path".
  std::string_view street_class;
  std::string name;
  bool one_way = false;  // If so, it runs in the order of the points.
  Coordinates line;
};

struct StreetMap {
  std::vector<StreetLine> streets;  // The major ones first.
  bool thinned = false;             // Whether some were left out for the limit.
};

class Network {
 public:
  // Opens a prepared file, and checks all of it against its checksum. One that cannot be read is
  // NotFound; one that is damaged, cut off or no prepared file is InvalidArgument.
  //
  // A file of up to 256 MiB is copied into memory, so nothing that happens to it later matters. A
  // larger one is mapped, and must be replaced by renaming another over it. If it is overwritten in
  // place instead, later calls on this network fail with Unavailable.
  static absl::StatusOr<std::shared_ptr<const Network>> Open(const std::string& path);

  explicit Network(std::unique_ptr<const network::Contents> contents);
  ~Network();

  // Writes the prepared file. It takes the place of `path` only once it is whole.
  absl::Status Save(const std::string& path) const;

  const NetworkFacts& facts() const { return facts_; }

  // At most `limit` of the streets that reach into `box`. Minor classes are left out first.
  absl::StatusOr<StreetMap> StreetsWithin(const Bounds& box, std::size_t limit) const;

  const network::Contents& contents() const { return *contents_; }

 private:
  std::unique_ptr<const network::Contents> contents_;
  NetworkFacts facts_;
};

}  // namespace arctour
