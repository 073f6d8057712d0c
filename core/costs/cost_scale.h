// Turns the caller's costs into the whole numbers that the search runs on, and back.
//
// Whole numbers and decimals of up to six places are scaled exactly, by the coarsest unit that
// divides them all, as long as the dearest route stays within kMaxTourCost units. Other costs are
// rounded down to a power of two, so a bound in units is a bound in the caller's costs too.

#pragma once

#include <cfloat>
#include <initializer_list>
#include <span>

#include "core/graph/graph.h"

namespace arctour {

class CostScale {
 public:
  // For routes that cost at most `route_arcs` times the dearest of `costs`.
  CostScale(std::span<const double> costs, double route_arcs)
      : CostScale({costs}, DBL_MAX, route_arcs) {}
  // The same for those costs of the lists that are no more than `ceiling`.
  CostScale(std::initializer_list<std::span<const double>> lists, double ceiling,
            double route_arcs);

  // An exact scale whose unit is ten to this power.
  static CostScale Decimal(int exponent);

  // Whether ToCaller(ToUnits(cost)) is the cost itself, for each of the costs.
  bool exact() const { return exact_; }
  double dearest() const { return dearest_; }

  // For one of the costs that the scale was made for.
  Cost ToUnits(double cost) const {
    return static_cast<Cost>((exact_ ? Rounded(cost * power_of_ten_) : cost) / unit_);
  }
  double ToCaller(Cost units) const { return static_cast<double>(units) * unit_ / power_of_ten_; }
  // The most units that cost `amount` or less, which may be any number from 0 up.
  Cost UnitsWithin(double amount) const;

 private:
  CostScale() = default;

  // For 0 ≤ x. Unlike std::round, this is no library call on plain x86-64.
  static double Rounded(double x) { return x < 0x1p52 ? (x + 0x1p52) - 0x1p52 : x; }
  double CommonDivisor(std::initializer_list<std::span<const double>> lists) const;

  bool exact_ = true;
  double dearest_ = 0;
  double unit_ = 1, power_of_ten_ = 1;  // A unit costs unit_ / power_of_ten_.
};

// The sum of some of the caller's costs, with the rounding errors of adding made up for.
double SumOf(std::span<const double> costs);

}  // namespace arctour
