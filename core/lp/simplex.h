// Solves a program by the dual simplex method. It works in floating point and promises nothing:
// dual_bound.h does.
//
// The prices always give a bound. Each pivot takes the variable that is furthest out of its range,
// measured by the steepest edge (Forrest and Goldfarb, 1992), and moves the prices until another
// can take its place. The edges' lengths go with the program from solve to solve, which saves about
// half of the pivots. A general solver loses them with each new cut, and cannot use the network
// (basis.h).

#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "core/cuts/support.h"
#include "core/graph/stop_check.h"
#include "core/lp/basis.h"
#include "core/lp/equations.h"
#include "core/lp/program.h"

namespace arctour {

struct Optimum {
  double cost = 0;
  bool beaten = false;      // The prices rule out any tour of the columns below the best.
  std::vector<Edge> flows;  // Unless beaten: from tail to head, on the arcs that carry any.
  Duals duals;
};

// A copy goes on from where the original stands.
class Simplex {
 public:
  // Starts from the program's basis. Adds its work to `work`, in arcs scanned, roughly.
  Simplex(const Program& program, Cost best_tour, std::uint64_t& work);

  // Nothing if stopped, or if rounding defeats it.
  std::optional<Optimum> Solve(StopCheck stop);
  // Gives the basis to the program that this was made from.
  void Save(Program& program) const;

  // For a row that is not tight: lets its exits be from `least` to `most` beyond the cut's own.
  void Allow(std::size_t row, double least, double most);
  // About what the program costs, after so many pivots at most.
  double Estimate(int pivots);

 private:
  enum class Step { kMade, kOptimal, kBeaten, kFailed };
  // Rough ones (Devex) save a solve in each pivot, and will do for a few pivots.
  enum class Lengths { kExact, kRough };

  // Works everything out anew from the standings, which sheds rounding errors.
  void Restart();
  void FindValues();
  Step Pivot(Lengths lengths);
  std::optional<Variable> ChooseLeaving() const;
  // The one whose reduced cost is first to change sign as the prices move `way`, within `reach`.
  std::optional<Variable> ChooseEntering(double way, double reach);
  // Sets `direction_` and `row_`, and returns the edge's squared length.
  double PriceRow(Variable basic);
  void UpdateLengths(Variable leaving, double length, Variable entering, Lengths lengths);
  // `beyond` is how far `leaving` is out of its range.
  void Exchange(Variable leaving, double beyond, Variable entering);

  std::shared_ptr<const Equations> equations_;
  std::uint64_t* work_;
  double unit_;    // Of the costs here: about an arc of the best tour.
  double cutoff_;  // A cost that no cheaper tour reaches.
  double cost_ = 0;
  std::optional<Basis> basis_;
  std::vector<Variable> basics_;
  int pivots_ = 0;  // Since the last restart.
  // For each variable.
  std::vector<double> costs_, lower_, upper_, values_, reduced_, lengths_, leeways_;
  std::vector<double> ways_;  // In which it may move: 1 from its lower limit, -1, or 0 if basic.
  // Of the pivot at hand.
  ForEquations direction_, sums_;
  std::vector<double> unit_costs_, row_, column_, overlaps_;
  std::vector<Variable> candidates_;
  double last_move_ = 0;  // If beaten: how far along `direction_` the prices reach the cutoff.
};

}  // namespace arctour
