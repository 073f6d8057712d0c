#include "core/costs/cost_scale.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>

namespace arctour {
namespace {

constexpr double kFinestPowerOfTen = 1e6;
// Below this, a decimal times a power of ten rounds to the right whole number.
constexpr double kLargestScaledDecimal = 0x1p51;
constexpr double kLargestWholeNumber = 0x1p62;
constexpr int kLeastExponent = -1074;  // Of any double.

}  // namespace

CostScale::CostScale(std::initializer_list<std::span<const double>> lists, double ceiling,
                     double route_arcs) {
  double dearest = 0, power = 1;  // The least power of ten that makes every cost a whole number.
  for (const std::span<const double> costs : lists) {
    for (const double cost : costs) {
      if (cost > ceiling) continue;
      dearest = std::max(dearest, cost);
      while (power <= kFinestPowerOfTen && Rounded(cost * power) / power != cost) power *= 10;
    }
  }
  dearest_ = dearest;
  const Cost most_units = kMaxTourCost / static_cast<Cost>(std::ceil(route_arcs));
  if (power <= kFinestPowerOfTen &&
      dearest * power <= (power == 1 ? kLargestWholeNumber : kLargestScaledDecimal)) {
    power_of_ten_ = power;
    unit_ = CommonDivisor(lists);
    if (ToUnits(dearest) <= most_units) return;
  }
  exact_ = false;
  power_of_ten_ = 1;
  const int exponent = std::ilogb(dearest) + 1 - std::ilogb(std::max<Cost>(most_units, 1));
  unit_ = std::ldexp(1.0, std::max(exponent, kLeastExponent));
}

double CostScale::CommonDivisor(std::initializer_list<std::span<const double>> lists) const {
  Cost divisor = 0;
  for (const double cost : std::views::join(lists)) {
    if (cost > dearest_) continue;
    const auto whole = static_cast<Cost>(Rounded(cost * power_of_ten_));
    if (divisor == 0 || whole % divisor != 0) divisor = std::gcd(divisor, whole);
    if (divisor == 1) break;
  }
  return static_cast<double>(std::max<Cost>(divisor, 1));
}

CostScale CostScale::Decimal(int exponent) {
  CostScale scale;
  (exponent < 0 ? scale.power_of_ten_ : scale.unit_) = std::pow(10.0, std::abs(exponent));
  return scale;
}

Cost CostScale::UnitsWithin(double amount) const {
  if (amount >= ToCaller(kMaxTourCost)) return kMaxTourCost;
  auto units = static_cast<Cost>(amount / unit_ * power_of_ten_);
  while (ToCaller(units) > amount) --units;
  while (ToCaller(units + 1) <= amount) ++units;
  return units;
}

// Neumaier's summation.
double SumOf(std::span<const double> costs) {
  double sum = 0, lost = 0;
  for (const double cost : costs) {
    const double next = sum + cost;
    if (std::isinf(next)) return next;
    lost += (std::max(sum, cost) - next) + std::min(sum, cost);
    sum = next;
  }
  return sum + lost;
}

}  // namespace arctour
