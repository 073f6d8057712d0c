// What the engine does first with a matrix of places on a map: it gets a good tour within
// milliseconds, and leaves the bound for later.

#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "core/engine/engine.h"
#include "core/graph/graph.h"
#include "core/graph/random.h"
#include "core/matrix/levels.h"
#include "core/matrix/matrix.h"
#include "core/monitor/monitor.h"

namespace arctour {

// Runs the engine on one node of each group of twins. False if that leaves work on the whole: the
// matrix has no twins, or no tour.
bool SearchWithoutTwins(const Matrix& matrix, const EngineTask& task, Monitor& monitor);

class HeadStart {
 public:
  // Offers a first tour, by insertion. All three must outlive this.
  HeadStart(const Matrix& matrix, const EngineTask& task, Monitor& monitor);

  // If the nodes come in clumps, runs the engine on a coarser level for one round, and
  // inserts the other nodes. Then it sprints from the result, or else from the best tour.
  void Search(std::uint64_t most_iterations = std::numeric_limits<std::uint64_t>::max());
  // Up to this many tours, each by insertion in another order and a descent.
  std::vector<std::vector<Node>> Draw(std::size_t count);
  bool clumped() const { return !coarse_.empty(); }
  // Those that the coarser level suggests, after a search. Else there are none.
  const Prices& prices() const { return prices_; }

 private:
  std::vector<Node> CoarseTour();
  void Offer(const std::vector<Node>& tour);

  const Matrix& matrix_;
  const EngineTask& task_;
  Monitor& monitor_;
  Random random_;
  std::optional<Levels> levels_;
  std::vector<Node> coarse_;  // The nodes of the coarser level, if that counts.
  Prices prices_;
};

}  // namespace arctour
