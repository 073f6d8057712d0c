// What the engine does first with a matrix of places on a map: it gets a good tour within
// milliseconds, and leaves the bound for later.

#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/engine/coarse_level.h"
#include "core/engine/detours.h"
#include "core/engine/engine.h"
#include "core/graph/graph.h"
#include "core/graph/random.h"
#include "core/matrix/levels.h"
#include "core/matrix/matrix.h"
#include "core/matrix/sprint.h"
#include "core/monitor/monitor.h"

namespace arctour {

class HeadStart {
 public:
  // Offers a first tour, by insertion. All three must outlive this.
  HeadStart(const Matrix& matrix, const EngineTask& task, Monitor& monitor)
      : HeadStart(matrix, nullptr, task, monitor) {}
  // The same on a graph's detours. Its tours and prices are the graph's. Null unless the monitor
  // has a tour, and the graph lacks legs, gets detours and is a map of clumps.
  static std::unique_ptr<HeadStart> OnDetours(const Graph& graph, const EngineTask& task,
                                              Monitor& monitor);

  bool clumped() const { return !coarse_.empty(); }
  bool on_detours() const { return detours_ != nullptr; }

  // If the nodes come in clumps, runs the engine on a coarser level, short of a pool, and inserts
  // the other nodes. Then it sprints from the result, or else from the best tour.
  void Search(std::uint64_t most_iterations = std::numeric_limits<std::uint64_t>::max());
  // Offers and returns tours for a part of a pool of this size. Some are made by insertion in
  // another order. Among clumps, as many come from a pool that is bred on the coarser level.
  std::vector<std::vector<Node>> Founders(std::size_t pool);
  // Those that the coarser level suggests, after a search. Else there are none.
  const Prices& prices() const { return prices_; }

 private:
  HeadStart(const Matrix& matrix, std::unique_ptr<Detours> detours, const EngineTask& task,
            Monitor& monitor);
  std::vector<Node> CoarseTour();
  // The tours of the coarser level that a pool of this size ends with, the cheapest first.
  std::vector<std::vector<Node>> CoarsePool(std::size_t pool);
  CoarseResult SearchCoarseLevel(EngineTask task,
                                 absl::FunctionRef<void(std::span<const Node>)> on_news);
  std::vector<Node> Complete(std::span<const Node> coarse) const;
  Sprint& SprintFrom(const std::vector<Node>& tour);
  // The tour, or on detours one like it that takes no missing arc. Empty if that fails.
  std::vector<Node> Mended(std::vector<Node> tour);
  // False if the tour is empty, or takes a missing arc.
  bool Offer(const std::vector<Node>& tour);

  const Matrix& matrix_;
  std::unique_ptr<Detours> detours_;  // Null unless the matrix is theirs.
  const EngineTask& task_;
  Monitor& monitor_;
  Random random_;
  std::optional<Levels> levels_;
  std::vector<Node> coarse_;  // The nodes of the coarser level, if that counts.
  Prices prices_;
  std::optional<Sprint> sprint_;
};

}  // namespace arctour
