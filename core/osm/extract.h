// What one profile needs of an OpenStreetMap file, read in one pass.

#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "absl/functional/function_ref.h"
#include "absl/status/statusor.h"
#include "core/osm/access.h"
#include "core/osm/reader.h"

namespace arctour::osm {

struct Extract {
  struct Point {
    Id id;
    network::Position at;
  };
  struct Obstacle {
    Id id;
    NodeUse use;
  };
  struct Way {
    Id id;
    std::size_t first_node, end;  // Of `way_nodes`.
    std::uint32_t name;           // A place in `names`.
    WayUse use;
    bool is_roundabout;
  };
  struct Restriction {
    bool only, u_turn;
    std::vector<Id> from{}, via_ways{}, via_nodes{}, to{};
  };

  // These three are sorted by id. Of objects with the same id, the file's last is kept.
  std::vector<Point> points;
  std::vector<Obstacle> obstacles;
  std::vector<Way> ways;  // Those that are open.

  std::vector<Id> way_nodes;
  std::vector<char> names = {0};  // As a network's text.
  std::vector<Restriction> restrictions;
  std::uint64_t closed_ways = 0;
  std::uint64_t conditional_rules = 0;  // Of access, one-way streets and turns.
};

absl::StatusOr<Extract> ReadExtract(const std::string& path, const std::string& format,
                                    const Profile& profile,
                                    absl::FunctionRef<void(double)> progress);

}  // namespace arctour::osm
