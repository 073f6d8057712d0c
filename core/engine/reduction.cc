#include "core/engine/reduction.h"

#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "core/matrix/levels.h"
#include "core/matrix/rows.h"
#include "core/matrix/stems.h"
#include "core/matrix/streets.h"
#include "core/matrix/twins.h"

namespace arctour {
namespace {

// Where vehicles may turn at stops, streets of more nodes than this take tenths of a second to
// check. So if this share stand in rows, a tour by insertion comes first.
constexpr Node kQuickStreets = 1000;
constexpr double kSomeInRows = 0.25;

// Turns off in `parts` what the merged problem need not look for again.
std::optional<Merged> Merge(const Matrix& matrix, Parts& parts, std::span<const Node> apart,
                            Monitor& monitor) {
  const auto stop = [&] { return monitor.ShouldStop(); };
  if (std::optional<Groups> twins = parts.twins ? FindTwins(matrix, stop) : std::nullopt) {
    // Places can be twins in their turn, but that is worth a look only where twins abound.
    parts.twins = 4 * twins->members.size() < std::size_t{3} * matrix.size();
    Graph graph = matrix.Among(twins->Firsts());
    return Merged{*std::move(twins), std::move(graph)};
  }
  if (!std::exchange(parts.streets, false)) return std::nullopt;
  if (matrix.size() > kQuickStreets && apart.empty() && ShareInRows(matrix) >= kSomeInRows) {
    const std::optional<Levels> levels = Levels::Of(matrix, stop);
    const std::vector<Node> tour = levels ? levels->Complete({}, stop) : std::vector<Node>();
    if (!tour.empty()) monitor.OfferTour(tour, matrix.TourCost(tour));
  }
  return MergeStreets(matrix, apart, stop);
}

// It starts from the whole's tour. False if there is no tour.
bool SearchPart(const Merged& merged, const EngineTask& task, const Monitor& whole, Monitor& part) {
  if (whole.has_tour()) {
    const std::vector<Node> tour = merged.groups.Shrink(whole.best_tour());
    part.OfferTour(tour, merged.graph.TourCost(tour));
  }
  return !RunEngine(merged.graph, task, part);
}

}  // namespace

bool SearchMerged(const Matrix& matrix, const EngineTask& task, Monitor& monitor) {
  for (std::vector<Node> apart;;) {
    EngineTask rest = task;
    const std::optional<Merged> merged = Merge(matrix, rest.parts, apart, monitor);
    if (!merged) return false;
    Monitor part(&monitor, &merged->groups);
    if (!SearchPart(*merged, rest, monitor, part)) return false;
    const std::vector<Node> street = part.DiscountedStreet();
    if (street.empty() || monitor.ShouldStop()) return true;
    apart.insert(apart.end(), street.begin(), street.end());
  }
}

bool SearchTrimmed(const Matrix& matrix, const EngineTask& task, Monitor& monitor) {
  if (!task.parts.stems) return false;
  std::vector<Node> tour = monitor.best_tour();
  if (tour.empty()) {
    tour.resize(matrix.size());
    std::iota(tour.begin(), tour.end(), 0);
  }
  const std::optional<Merged> trimmed =
      TrimStems(matrix, tour, [&] { return monitor.ShouldStop(); });
  if (!trimmed || !Matrix::Of(trimmed->graph)->IsMapLike()) return false;
  EngineTask rest = task;
  rest.parts.stems = false;
  Monitor part(&monitor, &trimmed->groups);
  return SearchPart(*trimmed, rest, monitor, part);
}

}  // namespace arctour
