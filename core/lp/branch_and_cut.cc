#include "core/lp/branch_and_cut.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "core/cuts/subtour_cuts.h"

namespace arctour {
namespace {

// A branch is split when its last so many solves closed less than this share of its gap. Cuts at
// the root serve the whole tree.
struct Patience {
  std::size_t solves;
  double progress;
};
constexpr Patience kAtRoot = {5, 0.06}, kBelow = {1, 0.1};
// While cuts still pay, the endgame takes only a branch within this share of its reach.
constexpr double kEarlyReach = 0.85;
// A cut that has had a price stays for this many solves without one, since most come back.
constexpr std::uint8_t kIdleSolves = 1;
// A split waits while the arcs that the program lacks widen its gap by more than this factor.
constexpr double kMostUnpriced = 1.2;
// A gap of this share of the tour is the simplex method's rounding, which no split would close.
constexpr double kRoundingGap = 1e-11;
// Once the waiting branches hold this much, the newest goes next, which keeps their number down.
// At twice as much, a branch is given up rather than split.
constexpr std::size_t kWaitingBytesPerNode = 32 << 10, kMostWaitingBytes = 16 << 20;
// For the equations, the search for cuts, and what is remembered of splits.
constexpr std::size_t kProgramBytesPerNode = 16 << 10;
// A search for cuts takes about this much work times n².
constexpr std::uint64_t kCuttingWork = 2;

std::size_t RoomFor(std::size_t node_count) {
  return std::min(kWaitingBytesPerNode * node_count, kMostWaitingBytes);
}

// If the support is one cycle of whole edges, the cheaper way round it that the graph has.
std::optional<std::vector<Node>> TourOf(const Support& support, const Graph& graph) {
  std::vector<Node> tour = {0};
  for (Node before = kNoNode; tour.size() < graph.node_count();) {
    const auto around = support.Around(tour.back());
    const auto onward = std::ranges::find_if(around, [&](const Support::Neighbour& neighbour) {
      return neighbour.weight > 0.9 && neighbour.vertex != before;
    });
    if (onward == around.end() || onward->vertex == 0) return std::nullopt;
    before = tour.back();
    tour.push_back(onward->vertex);
  }
  std::vector<Node> back(tour.rbegin(), tour.rend());
  if (graph.TourCost(back) < graph.TourCost(tour)) return back;
  return tour;
}

std::vector<Row> SubtourRows(const Support& support, StopCheck stop) {
  std::vector<Row> rows;
  absl::flat_hash_set<std::uint64_t> seen;
  for (Cut& cut : FindSubtourCuts(support, stop)) {
    if (!seen.insert(cut.Fingerprint()).second) continue;
    rows.push_back({std::make_shared<Cut>(std::move(cut))});
  }
  return rows;
}

// Leaves the optimum's basis in the program.
std::optional<Optimum> SolveProgram(Program& program, Cost best_tour, std::uint64_t& work,
                                    StopCheck stop) {
  Simplex simplex(program, best_tour, work);
  std::optional<Optimum> optimum = simplex.Solve(stop);
  if (optimum) simplex.Save(program);
  return optimum;
}

}  // namespace

BranchAndCut::BranchAndCut(const Graph& graph, const Relaxation& relaxation, std::vector<Node> tour,
                           std::uint64_t seed, std::size_t endgame_bytes)
    : graph_(graph),
      order_(std::move(tour)),
      cuts_(graph.node_count(), seed),
      endgame_(endgame_bytes),
      branch_({.arcs = {std::shared_ptr<void>(), &graph},  // It owns nothing.
               .program = Program::First(graph, relaxation, order_),
               .bound = relaxation.bound()}),
      room_(RoomFor(graph.node_count())) {}

std::uint64_t BranchAndCut::MostBytes(std::uint64_t node_count) {
  const std::uint64_t n = std::min<std::uint64_t>(node_count, kMostNodes);
  const std::uint64_t rows = Program::MostRows(n);  // Trying a split takes two inverses.
  return 2 * RoomFor(n) + kProgramBytesPerNode * n + 2 * sizeof(double) * rows * rows +
         CutFinder::MostBytes(n) + Endgame::BytesFor(n);
}

Cost BranchAndCut::bound() const {
  Cost least = std::min(closed_bound_, branch_ ? branch_->bound : kInfiniteCost);
  for (const Branch& branch : waiting_) least = std::min(least, branch.bound);
  return least;
}

std::optional<std::vector<Node>> BranchAndCut::Step(Cost best_tour, StopCheck stop) {
  if (!branch_) TakeNextBranch();
  const auto is_beaten = [&] {
    return static_cast<double>(best_tour - branch_->bound) <=
           kRoundingGap * static_cast<double>(best_tour);
  };
  const std::optional<Optimum> optimum =
      is_beaten() ? std::nullopt : SolveProgram(branch_->program, best_tour, work_, stop);
  if (!optimum) {
    if (!stop()) CloseBranch();
    return std::nullopt;
  }
  const DualBound proven =
      BoundByDuals(*branch_->arcs, order_, branch_->program, optimum->duals, best_tour);
  work_ += branch_->arcs->arc_count();
  branch_->bound = std::max(branch_->bound, proven.bound);
  if (is_beaten() || (optimum->beaten && proven.missing.empty())) {
    CloseBranch();
  } else if (optimum->beaten) {
    branch_->program.Add(proven.missing);
  } else {
    const Flow flow(graph_.node_count(), optimum->flows);
    std::optional<std::vector<Node>> tour = TourOf(flow.support(), graph_);
    if (tour && graph_.TourCost(*tour) < best_tour) return tour;
    tour = TryEndgame(proven, optimum->cost, best_tour, stop);
    if (!branch_) return tour;
    Strengthen(*optimum, flow, proven, best_tour, stop);
  }
  return std::nullopt;
}

std::optional<std::vector<Node>> BranchAndCut::TryEndgame(const DualBound& proven, double cost,
                                                          Cost best_tour, StopCheck stop) {
  if (!proven.margins || !subtours_priced_) return std::nullopt;
  const double reach = (Stalls(cost, best_tour) ? 1 : kEarlyReach) * endgame_.reach();
  if (static_cast<double>(proven.useful.size()) >= reach * graph_.node_count()) return std::nullopt;
  std::optional<std::vector<Node>> tour =
      endgame_.Play(branch_->arcs->Subgraph(proven.useful), *proven.margins, work_, stop);
  if (!tour) return std::nullopt;
  const Cost found = tour->empty() ? kInfiniteCost : graph_.TourCost(*tour);
  // This need hold only for the branch of the best of all tours, and there it does.
  branch_->bound = std::min(found, best_tour);
  CloseBranch();
  if (found >= best_tour) return std::nullopt;
  return tour;
}

void BranchAndCut::Strengthen(const Optimum& optimum, const Flow& flow, const DualBound& proven,
                              Cost best_tour, StopCheck stop) {
  Program& program = branch_->program;
  std::vector<Row> rows = SubtourRows(flow.support(), stop);
  program.Fit(rows);
  if (!subtours_priced_ && rows.empty() && proven.missing.empty()) {
    subtours_priced_ = true;
    prices_ = program.PricesOf(optimum.duals);
    branch_->costs.clear();
  }
  // While the cost stands still nothing is dropped, or the same programs could come round for ever.
  std::vector<double>& costs = branch_->costs;
  if (costs.empty() || optimum.cost > costs.back() * (1 + kRoundingGap)) Prune(proven, best_tour);
  const bool stalls = subtours_priced_ && Stalls(optimum.cost, best_tour);
  costs.push_back(optimum.cost);
  if (subtours_priced_ && !stalls) {
    for (Row& row : cuts_.Find(flow, program, stop)) rows.push_back(std::move(row));
    program.Fit(rows);
    work_ += kCuttingWork * graph_.node_count() * graph_.node_count();
  }
  const bool complete = rows.empty() && proven.missing.empty();
  const bool priced = static_cast<double>(best_tour - branch_->bound) <
                      kMostUnpriced * (static_cast<double>(best_tour) - optimum.cost);
  const std::optional<Split> split =
      complete || (stalls && priced)
          ? splits_.Choose(program, flow, optimum.cost, best_tour, work_, stop)
          : std::nullopt;
  program.rows.insert(program.rows.end(), rows.begin(), rows.end());
  program.Add(proven.missing);
  if (split) {
    SplitBranch(*split);
  } else if (complete && !stop()) {
    CloseBranch();
  }
}

void BranchAndCut::Prune(const DualBound& proven, Cost best_tour) {
  Branch& branch = *branch_;
  if (4 * proven.useful.size() < std::size_t{3} * branch.arcs->arc_count()) {
    branch.arcs = std::make_shared<Graph>(branch.arcs->Subgraph(proven.useful));
  }
  const auto gap = static_cast<double>(best_tour - proven.bound);
  std::vector<Column> kept;
  for (std::size_t i = 0; const Column& column : branch.program.columns) {
    if (proven.reduced[i++] <= gap || column.standing != Standing::kAtLower) kept.push_back(column);
  }
  branch.program.columns = std::move(kept);
  std::vector<Row> rows;
  for (Row& row : branch.program.rows) {
    if (row.is_branch || row.standing != Standing::kBasic) {
      row.grace = kIdleSolves;
      if (row.cut->borders.size() > 1) cuts_.Remember(row.cut);
    } else if (row.grace-- == 0) {
      continue;
    }
    rows.push_back(std::move(row));
  }
  branch.program.rows = std::move(rows);
}

bool BranchAndCut::Stalls(double cost, Cost best_tour) const {
  const std::vector<double>& costs = branch_->costs;
  const Patience patience = branch_->is_root ? kAtRoot : kBelow;
  if (costs.size() < patience.solves) return false;
  const double before = costs[costs.size() - patience.solves];
  return cost - before < patience.progress * (static_cast<double>(best_tour) - before);
}

void BranchAndCut::TakeNextBranch() {
  const auto next = waiting_bytes_ > room_ ? waiting_.end() - 1
                                           : std::ranges::min_element(waiting_, {}, &Branch::bound);
  branch_ = std::move(*next);
  waiting_.erase(next);
  waiting_bytes_ -= BytesOf(*branch_);
}

void BranchAndCut::SplitBranch(const Split& split) {
  if (waiting_bytes_ > 2 * room_) return CloseBranch();
  for (const bool at_most : {false, true}) {
    Branch& side = waiting_.emplace_back(*branch_);
    const Cut rule = {{split.border}, split.exits + (at_most ? 0 : 1), at_most};
    side.program.rows.push_back({.cut = std::make_shared<Cut>(rule), .is_branch = true});
    side.costs.clear();
    side.is_root = false;
    waiting_bytes_ += BytesOf(side);
  }
  branch_.reset();
}

void BranchAndCut::CloseBranch() {
  closed_bound_ = std::min(closed_bound_, branch_->bound);
  branch_.reset();
}

// Arcs and cuts are shared among branches, so each is charged a quarter of theirs.
std::size_t BranchAndCut::BytesOf(const Branch& branch) const {
  std::size_t bytes = sizeof(Column) * branch.program.columns.size();
  for (const Row& row : branch.program.rows) bytes += sizeof(Row) + row.cut->size();
  return bytes + (branch.arcs.get() == &graph_ ? 0 : std::size_t{3} * branch.arcs->arc_count());
}

}  // namespace arctour
