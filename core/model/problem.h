// What a caller asks to have solved, in the caller's own costs and names.

#pragma once

#include <cstdint>
#include <memory>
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

// The side of the vehicle on which a stop must be.
enum class Kerb { kEither, kLeft, kRight };

// A named point: a latitude and a longitude in degrees, or else an x, a y and perhaps a z, or else
// a node of a network.
struct Place {
  std::string name{};  // If empty, the place is called by its number.
  std::optional<double> latitude{}, longitude{};
  std::optional<double> x{}, y{}, z{};
  // On a network only.
  std::optional<std::string> node{};  // As the network's source names it.
  std::optional<double> radius{};     // The furthest that it may be from a street, in metres.
  Kerb kerb = Kerb::kEither;          // Unless kEither, in place of the problem's.
};

// What a leg between two places costs. solver.proto has the formulas.
enum class Metric {
  kAuto,  // kGreatCircle, or for places with x and y kEuclidean.
  kGreatCircle,
  kEuclidean,
  kTsplibEuc,
  kTsplibCeil,
  kTsplibMan,
  kTsplibMax,
  kTsplibAtt,
  kTsplibGeo,
};

// The caller's own text about some nodes, such as addresses, for the route's table.
struct Attributes {
  struct Column {
    std::string name;
    std::vector<std::string> values;  // One for each of `nodes`.
  };

  std::vector<Node> nodes;
  std::vector<Column> columns;
};

// What holds for one stop. solver.proto has the meanings.
struct Rule {
  Node node = 0;
  std::optional<double> earliest{}, latest{}, service{};
  std::vector<Node> after{};
  std::optional<double> skip_cost{};
};

class Network;

// Either arcs or places.
struct Problem {
  std::uint32_t node_count = 0;     // With places, their number or 0.
  std::vector<Node> tails, heads;   // Arc i runs from tails[i] to heads[i]...
  std::vector<double> costs;        // ...at costs[i].
  std::vector<Node> initial_tour;   // A warm start, or empty.
  std::optional<Stops> stops;       // With stops, any node or arc may be passed again.
  std::optional<Node> start, end;   // An `end` other than `start` implies `open`.
  bool open = false;                // Drops the way back.
  std::vector<std::string> labels;  // Empty, or one for each node.
  std::uint32_t label_offset = 0;   // With no labels, node i is called i + label_offset.
  Coordinates coordinates;
  std::vector<Place> places{};  // Place i is node i, and a leg joins every two.
  Metric metric = Metric::kAuto;
  Attributes attributes{};

  // Legs between places that follow a network.
  std::string network_name{};                // What a server calls it.
  std::shared_ptr<const Network> network{};  // What Solve needs; a server looks it up by the name.
  double u_turn_cost = 0;  // For leaving a stop the way one came; may be infinite.
  Kerb kerb = Kerb::kEither;
  bool any_start = false;  // Lets an open route with no `start` begin elsewhere than at place 0.

  std::vector<Rule> rules{};
  std::vector<double> durations{};  // Empty, or the time that each arc takes.
  bool clock_times = false;         // Whether times are shown as hours and minutes.
};

inline bool IsOnNetwork(const Problem& problem) {
  return problem.network || !problem.network_name.empty();
}

// Whether the route ends without the way back.
inline bool IsOpen(const Problem& problem) {
  return problem.open || (problem.end && problem.end != problem.start);
}

}  // namespace arctour
