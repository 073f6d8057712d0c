// Proves a tour optimal, or finds a cheaper one, by branch and cut.
//
// A branch stands for the tours that obey its splits. Its program is solved, given the arcs and the
// cuts that it lacks, and solved again, until its bound reaches the best tour or stops rising. Then
// it is split in two, unless so few arcs are left that it can go to the endgame. The branch with
// the lowest bound goes next, so the bound of the whole rises all the time. It pays only once the
// best tour is good: the gap decides how many arcs stay in play.

#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/bounds/relaxation.h"
#include "core/endgame/endgame.h"
#include "core/graph/graph.h"
#include "core/graph/stop_check.h"
#include "core/lp/cut_finder.h"
#include "core/lp/dual_bound.h"
#include "core/lp/program.h"
#include "core/lp/simplex.h"
#include "core/lp/splits.h"

namespace arctour {

class BranchAndCut {
 public:
  // Beyond this, a single program takes seconds.
  static constexpr Node kMostNodes = 2000;
  // About the most memory that it takes for so many nodes, besides 20 bytes for each arc.
  static std::uint64_t MostBytes(std::uint64_t node_count);

  // The graph must outlive this. `tour` lists the nodes in order. See Endgame for its bytes.
  BranchAndCut(const Graph& graph, const Relaxation& relaxation, std::vector<Node> tour,
               std::uint64_t seed, std::size_t endgame_bytes);

  // Solves one program. Returns the nodes in order if it came upon a cheaper tour than the best.
  std::optional<std::vector<Node>> Step(Cost best_tour, StopCheck stop);

  // No tour costs less.
  Cost bound() const;
  // Whether no branch is left. The bound may still fall short, if rounding defeated one.
  bool done() const { return !branch_ && waiting_.empty(); }
  std::size_t waiting_count() const { return waiting_.size(); }
  // Gives the prices of the program that forbids all subtours, once.
  std::optional<Prices> TakePrices() { return std::exchange(prices_, std::nullopt); }
  // In arcs scanned, roughly.
  std::uint64_t work() const { return work_; }

 private:
  struct Branch {
    std::shared_ptr<const Graph> arcs;  // Those that a cheaper tour than the best could take.
    Program program;
    Cost bound = 0;
    std::vector<double> costs = {};  // Of its program, solve after solve.
    bool is_root = true;
  };

  void TakeNextBranch();
  // Closes the branch by the endgame, if that reaches it. Returns any cheaper tour than the best.
  std::optional<std::vector<Node>> TryEndgame(const DualBound& proven, double cost, Cost best_tour,
                                              StopCheck stop);
  // Gives the program the arcs and cuts that it lacks, and splits the branch if those do not help.
  void Strengthen(const Optimum& optimum, const Flow& flow, const DualBound& proven, Cost best_tour,
                  StopCheck stop);
  // Drops the arcs that no cheaper tour takes, and the cuts that play no part.
  void Prune(const DualBound& proven, Cost best_tour);
  // Whether cuts have ceased to pay, now that the program has this cost.
  bool Stalls(double cost, Cost best_tour) const;
  void SplitBranch(const Split& split);
  void CloseBranch();
  std::size_t BytesOf(const Branch& branch) const;

  const Graph& graph_;
  std::vector<Node> order_;
  CutFinder cuts_;
  SplitChooser splits_;
  Endgame endgame_;
  std::optional<Branch> branch_;  // The one at hand.
  std::vector<Branch> waiting_;
  std::size_t waiting_bytes_ = 0, room_;
  Cost closed_bound_ = kInfiniteCost;  // The least of the branches that have been closed.
  bool subtours_priced_ = false;
  std::optional<Prices> prices_;
  std::uint64_t work_ = 0;
};

}  // namespace arctour
