// Reads OpenStreetMap's files, through libosmium. Its headers are heavy, so only reader.cc has
// them.

#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "absl/status/status.h"
#include "core/network/geometry.h"
#include "core/osm/tags.h"

namespace arctour::osm {

using Id = std::int64_t;

struct Member {
  bool is_way;  // Else it is a node. Relations within relations are left out.
  Id id;
  std::string_view role;
};

// Hears of objects in the order of the file, which may be any.
class Listener {
 public:
  virtual ~Listener() = default;
  virtual void OnNode(Id id, network::Position at, const Tags& tags) = 0;
  virtual void OnWay(Id id, std::span<const Id> nodes, const Tags& tags) = 0;
  virtual void OnRelation(std::span<const Member> members, const Tags& tags) = 0;
  virtual void OnProgress(double share) = 0;
};

// libosmium's name for the file's format, by its first bytes or else by its name. Nothing if it is
// no OpenStreetMap file.
std::optional<std::string> FormatOf(const std::string& path);

absl::Status ReadObjects(const std::string& path, const std::string& format, Listener& listener);

}  // namespace arctour::osm
