#include "core/engine/engine.h"

#include <cmath>

#include "core/bounds/relaxation.h"
#include "core/construction/patching.h"
#include "core/graph/quick_proofs.h"

namespace arctour {

std::optional<NoTour> RunEngine(const Graph& graph, const EngineTask& task, Monitor& monitor) {
  const auto stop = [&] { return monitor.ShouldStop(); };
  const InArcs in_arcs(graph);
  if (std::optional<NoTour> proof = FindQuickProof(graph, in_arcs, stop)) return proof;
  if (stop()) return std::nullopt;
  const std::optional<Relaxation> relaxation = Relax(graph, {}, stop);
  if (!relaxation) return std::nullopt;
  if (!task.some_arcs_only) monitor.RaiseBound(relaxation->bound());
  Random random(task.seed);
  Patcher patcher(graph, in_arcs, relaxation->reduced);
  const auto effort = static_cast<std::uint64_t>(100 * std::sqrt(graph.node_count()));
  while (!stop() && !(task.first_tour_only && monitor.has_tour())) {
    Cover cover(graph, relaxation->cover);
    if (patcher.Join(cover, {effort, std::uint64_t{1000} * graph.arc_count()}, random, stop)) {
      monitor.OfferTour(OrderOf(graph, cover.arcs()), cover.cost());
    }
    monitor.CountIterations(1);
  }
  return std::nullopt;
}

}  // namespace arctour
