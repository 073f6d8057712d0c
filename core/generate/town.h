// A town is a bent grid. Every few streets is a two-way avenue, and most of the others are one-way,
// in turns. Only avenues bridge the river. Some streets are closed, and some junctions are dead
// ends. Last, streets are opened until every junction can reach every other.

#pragma once

#include <vector>

#include "core/generate/dice.h"
#include "core/model/problem.h"

namespace arctour::generate {

class Town {
 public:
  static constexpr Node kAvenueSpacing = 5;

  // From a junction to the next one east or north.
  struct Street {
    bool forward = false, backward = false;
  };

  Town(Node junctions, Dice& dice);

  // Junctions count row by row, from the south-west.
  Node junctions() const { return junctions_; }
  Node columns() const { return columns_; }

  static std::size_t East(Node junction) { return 2 * std::size_t{junction}; }
  static std::size_t North(Node junction) { return East(junction) + 1; }
  Street street(std::size_t index) const { return streets_[index]; }

  // Calls visit(neighbour, street) for each place next to `junction` in the grid.
  template <typename Visit>
  void ForEachNeighbour(Node junction, Visit visit) const {
    const Node column = junction % columns_;
    if (junction >= columns_) visit(junction - columns_, North(junction - columns_));
    if (column > 0) visit(junction - 1, East(junction - 1));
    if (column + 1 < columns_ && junction + 1 < junctions_) visit(junction + 1, East(junction));
    if (junction + columns_ < junctions_) visit(junction + columns_, North(junction));
  }

  bool IsOpen(std::size_t street, Node tail, Node head) const {
    return tail < head ? streets_[street].forward : streets_[street].backward;
  }

  bool IsAvenue(Node row) const {
    return row % kAvenueSpacing == 0 || row == north_bank_ || row + 1 == north_bank_;
  }

  // Where the junctions lie, in metres.
  Coordinates Place(Dice& dice) const;

 private:
  void LayStreets(Dice& dice);
  void MakeDeadEnds(Dice& dice);
  // The junctions that junction 0 can reach, or with `against`, those that can reach it.
  std::vector<bool> Reach(bool against) const;
  void Connect();

  Node junctions_;
  Node columns_;
  Node north_bank_;              // The first row north of the river.
  std::vector<Street> streets_;  // Indexed by East() and North().
};

}  // namespace arctour::generate
