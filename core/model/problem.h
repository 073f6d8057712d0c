// What a caller asks to have solved, in the caller's own costs and names.

#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/model/node.h"

namespace arctour {

// The nodes that a route must visit: either `nodes` or `all`.
struct Stops {
  std::vector<Node> nodes;
  bool all = false;
};

// Where the nodes lie: empty, or one x and one y for each.
struct Coordinates {
  std::vector<double> x, y;
  bool geographic = false;  // Whether x and y are longitude and latitude in degrees.
};

struct Problem {
  std::uint32_t node_count = 0;
  std::vector<Node> tails, heads;   // Arc i runs from tails[i] to heads[i]...
  std::vector<double> costs;        // ...at costs[i].
  std::vector<Node> initial_tour;   // A warm start, or empty.
  std::optional<Stops> stops;       // With stops, any node or arc may be passed again.
  std::optional<Node> start, end;   // An `end` other than `start` implies `open`.
  bool open = false;                // Drops the way back.
  std::vector<std::string> labels;  // Empty, or one for each node.
  std::uint32_t label_offset = 0;   // With no labels, node i is called i + label_offset.
  Coordinates coordinates;
};

// Whether the route ends without the way back.
inline bool IsOpen(const Problem& problem) {
  return problem.open || (problem.end && problem.end != problem.start);
}

}  // namespace arctour
