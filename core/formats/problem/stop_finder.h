// Finds the stops that a rule names.

#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "absl/container/flat_hash_map.h"
#include "absl/container/flat_hash_set.h"
#include "core/formats/problem/node_names.h"

namespace arctour::formats {

class StopFinder {
 public:
  // `problem` must outlive this.
  explicit StopFinder(const Problem& problem);

  // By its name, or else by an id or a name that only it has in the user's table of stops.
  std::optional<Node> Find(std::string_view name) const;

  // These fail, naming `line`. A list is one name, or several separated by ";", "," or "|".
  void RequireStop(Node node, std::uint64_t line) const;
  std::vector<Node> RequireList(std::string_view list, std::uint64_t line) const;

 private:
  bool IsStop(Node node) const { return listed_.empty() || listed_.contains(node); }

  NodeNames names_;
  absl::flat_hash_set<Node> listed_;                     // Empty if every node is a stop.
  absl::flat_hash_map<std::string_view, Node> aliases_;  // kNoNode marks one that is shared.
};

}  // namespace arctour::formats
