#include "core/lp/splits.h"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "core/cuts/subtour_cuts.h"
#include "core/lp/simplex.h"

namespace arctour {
namespace {

// Splits tried out, in all and of those tried before, and the pivots for each side. More make a
// smaller tree of slower branches.
constexpr std::size_t kTries = 8, kKnownTries = 3;
constexpr int kPivots = 30;
// Splits of one fraction are mostly one choice, seen at several borders. Once one is to be tried,
// the others keep this share of their promise.
constexpr double kRepeatShare = 0.2;
// A split whose sides both close this share of the gap is good enough.
constexpr double kDecisive = 0.8;
// The side that is nearer to the flow gains less, so it goes first. If it gains less than this
// share of the best split's mean, the other is not tried.
constexpr double kHopeless = 0.4;
// The splits whose gains are remembered.
constexpr std::size_t kMostGains = 20'000;

struct Candidate {
  Split split;
  double fraction;  // Of an exit, beyond those of the split.
  std::uint64_t fingerprint;
  double promise = 0;
};

std::vector<Candidate> ListCandidates(const Flow& flow, const Program& program) {
  std::vector<Candidate> candidates;
  absl::flat_hash_set<std::uint64_t> seen;
  const auto add = [&](Border border) {
    const double exits = flow.Exits(border), fraction = exits - std::floor(exits);
    if (std::min(fraction, 1 - fraction) < 10 * kHair) return;
    Cut cut = {{std::move(border)}, static_cast<int>(exits)};
    const std::uint64_t fingerprint = cut.Fingerprint();
    if (!seen.insert(fingerprint).second) return;
    candidates.push_back({{std::move(cut.borders.front()), cut.exits}, fraction, fingerprint});
  };
  const Support shrunk = ShrinkWholeEdges(flow.support(), nullptr);
  for (const Edge& edge : shrunk.edges()) add({shrunk.NodesOf(std::array{edge.one, edge.other})});
  for (const Row& row : program.rows) {
    if (!row.cut->directed()) std::ranges::for_each(row.cut->borders, add);
  }
  for (const auto [one, other, weight] : flow.support().edges()) {
    add(weight > 1 - kHair ? Border{{one}, {other}} : Border{{one, other}});
  }
  return candidates;
}

// Guesses what is at stake at a border: much where the arcs are long.
class Stakes {
 public:
  Stakes(const Support& support, const Program& program)
      : support_(support), longest_(support.node_count()), inside_(support.node_count()) {
    for (const Column& column : program.columns) {
      if (column.standing == Standing::kAtLower) continue;
      for (const Node end : {column.tail, column.head}) {
        longest_[end] = std::max(longest_[end], static_cast<double>(column.cost));
      }
    }
  }

  double At(const NodeSet& set) {
    double sum = 0, weights = 0;
    for (const Node node : set) inside_[node] = true;
    for (const Node node : set) {
      for (const auto [other, weight] : support_.Around(node)) {
        if (inside_[other]) continue;
        sum += weight * std::min(longest_[node], longest_[other]);
        weights += weight;
      }
    }
    for (const Node node : set) inside_[node] = false;
    return 1 + sum / (weights + kHair);
  }

 private:
  const Support& support_;
  std::vector<double> longest_;  // Of the arcs in use at each node.
  std::vector<bool> inside_;
};

// Moves the most promising to `tries`, until it has `count`.
void TakeBest(std::vector<Candidate> candidates, std::size_t count, std::vector<Candidate>& tries) {
  const auto rank = [](const Candidate& one) { return std::pair(one.promise, one.fingerprint); };
  const auto lean = [](const Candidate& one) { return std::abs(one.fraction - 0.5); };
  const auto discount = [&](const Candidate& taken) {
    for (Candidate& one : candidates) {
      if (std::abs(lean(one) - lean(taken)) < kHair) one.promise *= kRepeatShare;
    }
  };
  std::ranges::for_each(tries, discount);
  while (tries.size() < count && !candidates.empty()) {
    std::swap(*std::ranges::max_element(candidates, {}, rank), candidates.back());
    discount(tries.emplace_back(std::move(candidates.back())));
    candidates.pop_back();
  }
}

}  // namespace

std::optional<Split> SplitChooser::Choose(const Program& program, const Flow& flow, double cost,
                                          Cost best_tour, std::uint64_t& work, StopCheck stop) {
  const double gap = std::max(static_cast<double>(best_tour) - cost, kHair);
  const auto worth = [&](double down, double up) {
    return std::clamp(down, gap / 1000, gap) * std::clamp(up, gap / 1000, gap);
  };
  Stakes stakes(flow.support(), program);
  std::vector<Candidate> known, fresh, tries;
  for (Candidate& one : ListCandidates(flow, program)) {
    const double down = one.fraction, up = 1 - down;
    if (const auto gains = gains_.find(one.fingerprint); gains != gains_.end()) {
      one.promise = worth(down * gains->second[0], up * gains->second[1]);
      known.push_back(std::move(one));
    } else {
      one.promise = down * up * stakes.At(one.split.border.tails) / std::max(1, one.split.exits);
      fresh.push_back(std::move(one));
    }
  }
  TakeBest(std::move(known), kKnownTries, tries);
  TakeBest(std::move(fresh), kTries, tries);
  if (tries.empty()) return std::nullopt;

  Program widened = program;
  for (const Candidate& one : tries) {
    widened.rows.push_back({std::make_shared<Cut>(Cut{{one.split.border}, one.split.exits})});
  }
  Simplex start(widened, best_tour, work);
  const double far = program.node_count();
  for (std::size_t i = 0; i < tries.size(); ++i) start.Allow(program.rows.size() + i, -far, far);
  Simplex side = start;
  const auto gain = [&](std::size_t index, bool up) {
    side = start;
    side.Allow(program.rows.size() + index, up ? 1 : -far, up ? far : 0);
    return std::min(side.Estimate(kPivots) - cost, gap);
  };
  if (gains_.size() > kMostGains) gains_.clear();
  std::size_t best = 0;
  double best_worth = 0;
  for (std::size_t i = 0; i < tries.size() && best_worth < std::pow(kDecisive * gap, 2); ++i) {
    if (stop()) return std::nullopt;
    const bool down_is_near = tries[i].fraction < 0.5;
    const double near = gain(i, !down_is_near);
    const double other = near < kHopeless * std::sqrt(best_worth) ? near : gain(i, down_is_near);
    const double down = down_is_near ? near : other, up = down_is_near ? other : near;
    gains_[tries[i].fingerprint] = {down / tries[i].fraction, up / (1 - tries[i].fraction)};
    if (worth(down, up) <= best_worth) continue;
    best_worth = worth(down, up);
    best = i;
  }
  return std::move(tries[best].split);
}

}  // namespace arctour
