#include "core/lp/basis.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <ranges>
#include <utility>

namespace arctour {
namespace {

constexpr std::uint32_t kNoSlot = std::numeric_limits<std::uint32_t>::max();
// Less than this is what rounding has left of a zero.
constexpr double kDust = 1e-13;
// A spare that moves its cut less than this depends on the others.
constexpr double kLeastSparePivot = 1e-8;

}  // namespace

void ForEquations::Add(const Equations& equations, Variable variable, double times) {
  vertices[equations.ends[variable].from] += times;
  vertices[equations.ends[variable].to] -= times;
  for (const auto [cut, value] : equations.by_variable[variable]) cuts[cut] += times * value;
}

Basis::Basis(const Equations& equations, const std::vector<bool>& wanted)
    : equations_(&equations),
      spares_(equations.by_cut.size()),
      slots_(equations.ends.size(), kNoSlot),
      inverse_(spares_.size() * spares_.size()),
      amounts_(spares_.size()),
      listed_(spares_.size() + 1),
      addends_(spares_.size()),
      moved_(equations.root + 1),
      below_(equations.root + 1) {
  for (Slot cut = 0; cut < spares_.size(); ++cut) {
    slots_[spares_[cut] = equations.ExitsOf(cut)] = cut;
    InverseOf(cut)[cut] = -1;
  }
  for (const Variable variable : GrowTree(wanted)) AddSpare(variable, wanted);
}

std::vector<Variable> Basis::GrowTree(const std::vector<bool>& wanted) {
  const Equations& equations = *equations_;
  SparseLines ends;
  for (Variable variable = 0; const auto [from, to] : equations.ends) {
    if (wanted[variable++] && from != to) ends.Put(from, 1), ends.Put(to, 1);
    ends.EndLine();
  }
  const SparseLines around = ends.Transposed(equations.root + 1);
  std::vector<bool> reached(equations.root + 1), taken(wanted.size());
  std::vector<Variable> unused;
  const auto reach_from = [&](Node vertex) {
    for (const SparseLines::Entry entry : around[vertex]) {
      if (taken[entry.index]) continue;
      taken[entry.index] = true;
      const auto [from, to] = equations.ends[entry.index];
      const Node other = from == vertex ? to : from;
      reached[other] ? unused.push_back(entry.index) : tree_.push_back(LinkOf(entry.index, other));
      reached[other] = true;
    }
  };
  reached[equations.root] = true;
  reach_from(equations.root);
  for (Node done = 0, stray = 0; done < equations.root; ++done) {
    if (done == tree_.size()) {
      while (reached[stray]) ++stray;
      reached[stray] = true;
      tree_.push_back(LinkOf(equations.StandIn(stray), stray));
    }
    reach_from(tree_[done].vertex);
  }
  return unused;
}

void Basis::AddSpare(Variable variable, const std::vector<bool>& wanted) {
  ForEquations sums(*equations_);
  sums.Add(*equations_, variable, 1);
  SolveSpares(sums);
  Slot best = kNoSlot;
  double largest = kLeastSparePivot;
  for (Slot slot = 0; slot < spares_.size(); ++slot) {
    if (std::abs(amounts_[slot]) <= largest || wanted[spares_[slot]]) continue;
    largest = std::abs(amounts_[best = slot]);
  }
  if (best == kNoSlot) return;
  for (std::size_t cut = 0; cut < spares_.size(); ++cut) sums.cuts[cut] = InverseOf(cut)[best];
  Seat(variable, best, sums.cuts, amounts_[best]);
}

Basis::Link Basis::LinkOf(Variable variable, Node vertex) const {
  const auto [from, to] = equations_->ends[variable];
  return from == vertex ? Link{from, to, variable, 1} : Link{to, from, variable, -1};
}

std::vector<Variable> Basis::Variables() const {
  std::vector<Variable> variables = spares_;
  for (const Link& link : tree_) variables.push_back(link.variable);
  return variables;
}

void Basis::SolveSpares(ForEquations& sums) {
  excess_ = sums.vertices;
  for (const Link& link : std::views::reverse(tree_)) {
    const double excess = excess_[link.vertex];
    if (std::abs(excess) < kDust) continue;
    excess_[link.parent] += excess;
    const double flow = link.sign * excess;
    for (const auto [cut, value] : equations_->by_variable[link.variable]) {
      sums.cuts[cut] -= flow * value;
    }
  }
  std::ranges::fill(amounts_, 0);
  multiples_.clear();
  for (std::size_t cut = 0; cut < spares_.size(); ++cut) {
    if (std::abs(sums.cuts[cut]) < kDust) continue;
    if (const Slot own = slots_[equations_->ExitsOf(cut)]; own != kNoSlot) {
      amounts_[own] -= sums.cuts[cut];
    } else {
      multiples_.push_back({sums.cuts[cut], InverseOf(cut).data()});
    }
  }
  AddTimes(multiples_, amounts_);
}

void Basis::Solve(ForEquations& sums, std::span<double> values) {
  SolveSpares(sums);
  std::vector<double>& excess = sums.vertices;
  for (Slot slot = 0; slot < spares_.size(); ++slot) {
    const auto [from, to] = equations_->ends[spares_[slot]];
    values[spares_[slot]] = amounts_[slot];
    excess[from] -= amounts_[slot];
    excess[to] += amounts_[slot];
  }
  for (const Link& link : std::views::reverse(tree_)) {
    values[link.variable] = link.sign * excess[link.vertex];
    excess[link.parent] += excess[link.vertex];
  }
}

void Basis::Price(std::span<const double> costs, ForEquations& prices, std::span<double> worths) {
  const Equations& equations = *equations_;
  double* const vertices = prices.vertices.data();
  const auto across = [&](Variable variable) {
    return vertices[equations.ends[variable].from] - vertices[equations.ends[variable].to];
  };
  vertices[equations.root] = 0;
  for (const Link& link : tree_) {
    vertices[link.vertex] = vertices[link.parent] + link.sign * costs[link.variable];
  }
  // What the tree alone leaves of the spares' costs is for the cuts to make up.
  std::size_t count = 0;
  for (Slot slot = 0; slot < spares_.size(); ++slot) {
    amounts_[slot] = costs[spares_[slot]] - across(spares_[slot]);
    listed_[count] = slot;
    count += amounts_[slot] != 0 ? 1 : 0;
  }
  std::ranges::fill(worths, 0);
  for (std::size_t cut = 0; cut < spares_.size(); ++cut) {
    double price = 0;
    if (const Slot own = slots_[equations.ExitsOf(cut)]; own != kNoSlot) {
      price = -amounts_[own];
    } else {
      const std::span<const double> inverse = InverseOf(cut);
      for (const Slot slot : std::span(listed_).first(count))
        price += amounts_[slot] * inverse[slot];
    }
    prices.cuts[cut] = std::abs(price) < kDust ? 0 : price;
    if (prices.cuts[cut] == 0) continue;
    for (const auto [variable, value] : equations.by_cut[cut]) worths[variable] += price * value;
  }
  for (const Link& link : tree_) {
    vertices[link.vertex] =
        vertices[link.parent] + link.sign * (costs[link.variable] - worths[link.variable]);
  }
  for (Variable column = 0; column < equations.column_count; ++column)
    worths[column] += across(column);
}

void Basis::Exchange(Variable leaving, const ForEquations& prices, Variable entering,
                     std::span<const double> values) {
  for (Slot slot = 0; slot < spares_.size(); ++slot) amounts_[slot] = values[spares_[slot]];
  const Slot slot = slots_[leaving] != kNoSlot ? slots_[leaving] : MendTree(leaving, entering);
  Seat(entering, slot, prices.cuts, values[leaving]);
}

void Basis::Seat(Variable variable, Slot slot, std::span<const double> prices, double pivot) {
  const double scale = 1 / pivot;
  std::size_t count = 0;
  for (std::size_t cut = 0; cut < spares_.size(); ++cut) {
    addends_[count] = {-prices[cut] * scale, InverseOf(cut).data()};
    count += prices[cut] != 0 ? 1 : 0;
  }
  const std::span addends = std::span(addends_).first(count);
  AddTimes(amounts_, addends);
  if (slot == kNoSlot) return;
  for (std::size_t cut = 0; cut < spares_.size(); ++cut) InverseOf(cut)[slot] = prices[cut] * scale;
  slots_[std::exchange(spares_[slot], variable)] = kNoSlot;
  slots_[variable] = slot;
}

Basis::Slot Basis::MendTree(Variable leaving, Variable entering) {
  // The links below the one that leaves go to `moved_`, and the others close ranks.
  std::size_t kept = 0, moved = 0;
  for (const Link link : tree_) {
    const std::uint8_t below = below_[link.parent] | (link.variable == leaving ? 1 : 0);
    below_[link.vertex] = below;
    tree_[kept] = moved_[moved] = link;
    kept += 1 - below;
    moved += below;
  }
  const auto crosses = [&](Variable variable) {
    return below_[equations_->ends[variable].from] != below_[equations_->ends[variable].to];
  };
  // One of them does, or the pivot would have been exactly 0.
  const Variable bridge = crosses(entering) ? entering : *std::ranges::find_if(spares_, crosses);
  // They hang from the bridge now, so the path from its end to their top turns round.
  const auto [from, to] = equations_->ends[bridge];
  Link next = LinkOf(bridge, below_[from] != 0 ? from : to);
  for (const Link& link : std::views::reverse(std::span(moved_).first(moved))) {
    if (link.vertex != next.vertex) continue;
    below_[link.vertex] = 0;
    tree_[kept++] = std::exchange(next, LinkOf(link.variable, link.parent));
  }
  for (const Link& link : std::span(moved_).first(moved)) {
    if (below_[link.vertex] != 0) tree_[kept++] = link;
  }
  return slots_[bridge];
}

}  // namespace arctour
