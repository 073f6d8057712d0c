// A basis of the simplex method, and the two linear systems that it solves.
//
// Its variables are a spanning tree of the network, and one *spare* for each cut. Whatever the
// spares carry, the tree can balance the vertices, in O(n). So only a matrix of k × k for k cuts
// has to be inverted: it tells how the spares move the cuts. It is small enough to be kept whole,
// which makes a solve or an exchange O(n + k²) in plain loops, and a copy cheap.

#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/lp/add_times.h"
#include "core/lp/equations.h"

namespace arctour {

// A number for each equation. The root's means nothing.
struct ForEquations {
  explicit ForEquations(const Equations& equations)
      : vertices(equations.root + 1), cuts(equations.by_cut.size()) {}

  // Adds a variable's entries, so many times.
  void Add(const Equations& equations, Variable variable, double times);

  std::vector<double> vertices, cuts;
};

class Basis {
 public:
  // Has as many of the `wanted` variables as are independent. The equations must outlive it.
  Basis(const Equations& equations, const std::vector<bool>& wanted);

  std::vector<Variable> Variables() const;

  // Sets the `values` of its variables so that they add up to `sums`, which it uses up.
  void Solve(ForEquations& sums, std::span<double> values);
  // Finds the prices at which each of its variables is worth its cost, and what all are worth then.
  void Price(std::span<const double> costs, ForEquations& prices, std::span<double> worths);

  // `prices` are those at which `leaving` alone is worth 1, and `values` add up to `entering`.
  void Exchange(Variable leaving, const ForEquations& prices, Variable entering,
                std::span<const double> values);

 private:
  using Slot = std::uint32_t;  // Of a spare.

  struct Link {
    Node vertex, parent;
    Variable variable;
    float sign;  // 1 if it runs from the vertex, and -1 if to it.
  };

  // Returns the wanted variables that it has no use for.
  std::vector<Variable> GrowTree(const std::vector<bool>& wanted);
  // In the slot of some cut's own variable that is not wanted, if that leaves a basis.
  void AddSpare(Variable variable, const std::vector<bool>& wanted);
  Link LinkOf(Variable variable, Node vertex) const;
  // Leaves in `amounts_` what the spares must carry.
  void SolveSpares(ForEquations& sums);
  void Seat(Variable variable, Slot slot, std::span<const double> prices, double pivot);
  // Returns the slot that `entering` is to take, if any: that of the spare which mended the tree.
  Slot MendTree(Variable leaving, Variable entering);
  std::span<double> InverseOf(std::size_t cut) {
    return {inverse_.data() + cut * spares_.size(), spares_.size()};
  }

  const Equations* equations_;
  std::vector<Link> tree_;  // Parents first.
  std::vector<Variable> spares_;
  std::vector<Slot> slots_;      // Of each variable, if it is a spare.
  std::vector<double> inverse_;  // For each cut, what the spares carry to raise it alone by 1.
  // Scratch.
  std::vector<double> amounts_, excess_;
  std::vector<Slot> listed_;
  std::vector<Addend> addends_;
  std::vector<Multiple> multiples_;
  std::vector<Link> moved_;
  std::vector<std::uint8_t> below_;
};

}  // namespace arctour
