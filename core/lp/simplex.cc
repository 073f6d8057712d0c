#include "core/lp/simplex.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "core/graph/random.h"
#include "core/lp/add_times.h"

namespace arctour {
namespace {

// A solve that takes this many pivots for each equation is going round in circles.
constexpr std::size_t kMostPivotsPerEquation = 50;
constexpr int kPivotsPerRestart = 1000;
// How far a value may be out of its range, and a reduced cost on the wrong side of zero. The latter
// is a choice among pivots, of which the largest is the safest (Harris, 1973).
constexpr double kValueTolerance = 1e-7, kCostTolerance = 1e-10;
constexpr double kLeastPivot = 1e-7, kLeastLength = 1e-4;
// A pivot is known from its row and from its column. If they disagree by more than the first share,
// the method restarts; if by more than the second just after that, it gives up.
constexpr double kDrift = 1e-6, kMostDrift = 0.1;
// Ties make pivots that gain nothing, so the costs are shaken: a tour's by less than this in all.
constexpr double kJitter = 0.01;
// An edge's length is that of the cuts' prices. Those of the vertices count as this much in all: a
// pivot moves hundreds of them together, and they would drown the rest.
constexpr double kVertexLength = 1;
// So many steps of the plain loops here are one unit of work, and a restart is so many pivots.
constexpr std::uint64_t kStepsPerWork = 12, kRestartPivots = 20;

double WayOf(Standing standing) {
  if (standing == Standing::kBasic) return 0;
  return standing == Standing::kAtLower ? 1 : -1;
}

Standing StandingOf(double way) {
  if (way == 0) return Standing::kBasic;
  return way > 0 ? Standing::kAtLower : Standing::kAtUpper;
}

std::uint64_t PivotWork(const Equations& equations) {
  const std::uint64_t cuts = equations.by_cut.size();
  return (equations.by_cut.entry_count() + 4 * equations.ends.size() + cuts * cuts / 4) /
         kStepsPerWork;
}

}  // namespace

Simplex::Simplex(const Program& program, Cost best_tour, std::uint64_t& work)
    : equations_(std::make_shared<Equations>(program)),
      work_(&work),
      unit_(std::max(1.0, static_cast<double>(best_tour) / program.node_count())),
      // A hair above the next cheaper tour would do, but for the method's own rounding.
      cutoff_((static_cast<double>(best_tour) * (1 + 1e-7) - 0.5) / unit_),
      direction_(*equations_),
      sums_(*equations_) {
  const auto add = [&](double cost, double lower, double upper, Standing standing, double length) {
    costs_.push_back(cost / unit_);
    lower_.push_back(lower);
    upper_.push_back(upper);
    ways_.push_back(WayOf(standing));
    lengths_.push_back(length);
    leeways_.push_back(kValueTolerance);
  };
  // The equations imply the far limits. With them, any basis will do to start from.
  const double jitter = kJitter / program.node_count();
  for (const Column& column : program.columns) {
    const double tie_break =
        jitter * Random(std::uint64_t{column.tail} << 32 | column.head).Fraction();
    add(static_cast<double>(std::min(column.cost, best_tour)) + tie_break, 0, 1, column.standing,
        column.length);
  }
  for (std::size_t cut = 0; const Row& row : program.rows) {
    const double limit = equations_->limits[cut++],
                 far = static_cast<double>(row.cut->size()) + std::abs(row.cut->exits);
    add(0, row.cut->at_most ? limit - far : limit, row.cut->at_most ? limit : limit + far,
        row.standing, row.length);
    leeways_.back() += row.leeway;
  }
  for (const Standing standing : program.degrees) add(0, 0, 0, standing, 1);
  for (auto* each : {&values_, &reduced_, &unit_costs_, &row_, &column_, &overlaps_}) {
    each->resize(costs_.size());
  }
  Restart();
  for (const Variable basic : basics_) {
    if (lengths_[basic] == 0) lengths_[basic] = PriceRow(basic);
  }
}

void Simplex::Restart() {
  std::vector<bool> wanted;
  for (double& way : ways_) {
    wanted.push_back(way == 0);
    if (way == 0) way = 1;
  }
  basis_.emplace(*equations_, wanted);
  basics_ = basis_->Variables();
  for (const Variable basic : basics_) ways_[basic] = 0;
  basis_->Price(costs_, direction_, row_);
  for (Variable variable = 0; variable < equations_->StandIn(0); ++variable) {
    reduced_[variable] = costs_[variable] - row_[variable];
    if (ways_[variable] * reduced_[variable] < -10 * kCostTolerance) ways_[variable] *= -1;
  }
  FindValues();
  pivots_ = 0;
  *work_ += kRestartPivots * PivotWork(*equations_);
}

void Simplex::FindValues() {
  ForEquations sums(*equations_);
  const Node n = equations_->root / 2;
  for (Node vertex = 0; vertex < 2 * n; ++vertex) sums.vertices[vertex] = vertex < n ? 1 : -1;
  for (Variable variable = 0; variable < ways_.size(); ++variable) {
    if (ways_[variable] == 0) continue;
    values_[variable] = ways_[variable] > 0 ? lower_[variable] : upper_[variable];
    if (values_[variable] != 0) sums.Add(*equations_, variable, -values_[variable]);
  }
  basis_->Solve(sums, values_);
  cost_ = std::inner_product(costs_.begin(), costs_.end(), values_.begin(), 0.0);
}

std::optional<Optimum> Simplex::Solve(StopCheck stop) {
  Step step = Step::kMade;
  for (std::size_t left = kMostPivotsPerEquation * basics_.size(); step == Step::kMade; --left) {
    step = left == 0 || stop() ? Step::kFailed : Pivot(Lengths::kExact);
  }
  if (step == Step::kFailed) return std::nullopt;
  Optimum optimum = {cost_ * unit_, step == Step::kBeaten, {}, {}};
  ForEquations prices(*equations_);
  basis_->Price(costs_, prices, row_);
  if (optimum.beaten) {
    AddTimes(last_move_, direction_.vertices, prices.vertices);
    AddTimes(last_move_, direction_.cuts, prices.cuts);
  }
  const Node n = equations_->root / 2;
  for (Node head = 0; head < n; ++head)
    optimum.duals.heads.push_back(prices.vertices[n + head] * unit_);
  for (const double price : prices.cuts) optimum.duals.rows.push_back(price * unit_);
  for (Variable column = 0; column < equations_->column_count && !optimum.beaten; ++column) {
    const auto [from, to] = equations_->ends[column];
    if (values_[column] > kHair / 10) optimum.flows.push_back({from, to - n, values_[column]});
  }
  return optimum;
}

void Simplex::Save(Program& program) const {
  Variable variable = 0;
  const auto save = [&](auto& part) {
    part.standing = StandingOf(ways_[variable]);
    part.length = static_cast<float>(lengths_[variable++]);
  };
  std::ranges::for_each(program.columns, save);
  std::ranges::for_each(program.rows, save);
  for (Standing& standing : program.degrees) standing = StandingOf(ways_[variable++]);
}

void Simplex::Allow(std::size_t row, double least, double most) {
  lower_[equations_->ExitsOf(row)] = equations_->limits[row] + least;
  upper_[equations_->ExitsOf(row)] = equations_->limits[row] + most;
}

double Simplex::Estimate(int pivots) {
  Step step = Step::kMade;
  while (pivots-- > 0 && step == Step::kMade) step = Pivot(Lengths::kRough);
  return (step == Step::kBeaten ? cutoff_ : cost_) * unit_;
}

Simplex::Step Simplex::Pivot(Lengths lengths) {
  if (++pivots_ > kPivotsPerRestart) Restart();
  *work_ += PivotWork(*equations_);
  const std::optional<Variable> leaving = ChooseLeaving();
  if (!leaving) return Step::kOptimal;
  const double value = values_[*leaving];
  const double beyond = value - std::clamp(value, lower_[*leaving], upper_[*leaving]);
  const double way = beyond > 0 ? 1 : -1, length = PriceRow(*leaving);
  const double reach = std::max(cutoff_ - cost_, 0.0) / std::abs(beyond);
  const std::optional<Variable> entering = ChooseEntering(way, reach);
  if (!entering) {
    last_move_ = way * reach;
    return Step::kBeaten;
  }
  std::ranges::fill(sums_.vertices, 0);
  std::ranges::fill(sums_.cuts, 0);
  sums_.Add(*equations_, *entering, 1);
  basis_->Solve(sums_, column_);
  const bool fresh = pivots_ <= 1;
  if (std::abs(column_[*leaving] / row_[*entering] - 1) < (fresh ? kMostDrift : kDrift)) {
    UpdateLengths(*leaving, length, *entering, lengths);
    Exchange(*leaving, beyond, *entering);
  } else if (fresh) {
    return Step::kFailed;
  } else {
    Restart();
  }
  return Step::kMade;
}

std::optional<Variable> Simplex::ChooseLeaving() const {
  std::optional<Variable> best;
  double steepest = 0;
  for (const Variable basic : basics_) {
    const double beyond =
        std::max(lower_[basic] - values_[basic], values_[basic] - upper_[basic]) - leeways_[basic];
    const double length = lengths_[basic] + kVertexLength;
    if (beyond * std::abs(beyond) <= steepest * length) continue;
    steepest = beyond * beyond / length;
    best = basic;
  }
  return best;
}

double Simplex::PriceRow(Variable basic) {
  unit_costs_[basic] = 1;
  basis_->Price(unit_costs_, direction_, row_);
  unit_costs_[basic] = 0;
  double length = 0;
  for (const double price : direction_.cuts) length += price * price;
  return std::max(length, kLeastLength);
}

std::optional<Variable> Simplex::ChooseEntering(double way, double reach) {
  const auto pivot_of = [&](Variable variable) { return way * ways_[variable] * row_[variable]; };
  const auto room_of = [&](Variable variable) { return ways_[variable] * reduced_[variable]; };
  candidates_.clear();
  for (Variable variable = 0, end = equations_->StandIn(0); variable < end; ++variable) {
    const double pivot = pivot_of(variable), room = room_of(variable);
    if (room >= reach * pivot || pivot < kLeastPivot) continue;
    reach = std::min(reach, (std::max(room, 0.0) + kCostTolerance) / pivot);
    candidates_.push_back(variable);
  }
  std::erase_if(candidates_, [&](Variable one) { return room_of(one) > reach * pivot_of(one); });
  if (candidates_.empty()) return std::nullopt;
  return std::ranges::max(candidates_, {}, pivot_of);
}

void Simplex::UpdateLengths(Variable leaving, double length, Variable entering, Lengths lengths) {
  if (lengths == Lengths::kExact) {
    std::ranges::fill(sums_.vertices, 0);
    sums_.cuts = direction_.cuts;
    basis_->Solve(sums_, overlaps_);
  }
  const double pivot = column_[leaving];
  for (const Variable basic : basics_) {
    const double share = column_[basic] / pivot, added = share * share * length;
    double& own = lengths_[basic];
    own = lengths == Lengths::kExact
              ? std::max(own + added - 2 * share * overlaps_[basic], kLeastLength)
              : std::max(own, added);
  }
  lengths_[entering] = std::max(length / (pivot * pivot), kLeastLength);
}

void Simplex::Exchange(Variable leaving, double beyond, Variable entering) {
  const double pivot = column_[leaving], step = beyond / pivot;
  const double move = ways_[entering] * reduced_[entering] > 0 ? reduced_[entering] / pivot : 0;
  AddTimes(-move, std::span(row_).first(equations_->StandIn(0)), reduced_);
  reduced_[leaving] = -move;
  cost_ += move * beyond;

  for (const Variable basic : basics_) values_[basic] -= step * column_[basic];
  values_[leaving] = beyond > 0 ? upper_[leaving] : lower_[leaving];
  values_[entering] += step;

  basis_->Exchange(leaving, direction_, entering, column_);
  *std::ranges::find(basics_, leaving) = entering;
  ways_[leaving] = beyond > 0 ? -1 : 1;
  ways_[entering] = 0;
}

}  // namespace arctour
