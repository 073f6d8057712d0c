#include "core/routes/large_matrix.h"

#include <algorithm>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/matrix/rows.h"
#include "core/matrix/twins.h"
#include "core/routes/algorithm.h"
#include "core/routes/distances.h"
#include "core/routes/stop_search.h"

namespace arctour {
namespace {

// The engine gets a large matrix too if this share of its places stand in a row: it merges them.
constexpr double kManyInRows = 0.5;

// The legs out of some nodes of a matrix, or into them. A column is slow to read, so a few
// neighbours are read together, and kept for the searches that follow.
class Lines {
 public:
  Lines(const Matrix& matrix, std::vector<Node> nodes, Distances::Way way)
      : matrix_(matrix), nodes_(std::move(nodes)), way_(way), legs_(kColumns * nodes_.size()) {}

  // Good until the next call.
  std::span<const Cost> Of(Node index) {
    const std::size_t size = nodes_.size();
    if (way_ == Distances::Way::kOut) {
      const Node tail = nodes_[index];
      std::ranges::transform(nodes_, legs_.begin(), [&](Node head) { return matrix_(tail, head); });
      return std::span(legs_).first(size);
    }
    if (const Node first = index - index % kColumns; std::exchange(first_, first) != first) {
      const auto heads = std::span(nodes_).subspan(first, std::min(kColumns, size - first));
      for (std::size_t i = 0; i < size; ++i) {
        for (std::size_t at = i; const Node head : heads) {
          legs_[std::exchange(at, at + size)] = matrix_(nodes_[i], head);
        }
      }
    }
    return std::span(legs_).subspan((index - first_) * size, size);
  }

 private:
  static constexpr std::size_t kColumns = 32;

  const Matrix& matrix_;
  std::vector<Node> nodes_;
  Distances::Way way_;
  Node first_ = kNoNode;  // Of the columns that are kept.
  std::vector<Cost> legs_;
};

class MatrixDistances final : public Distances {
 public:
  // `nodes` holds the matrix's node of each place, in rising order.
  MatrixDistances(const Matrix& matrix, std::vector<Node> nodes)
      : matrix_(matrix), nodes_(std::move(nodes)) {}

  Cost Between(Node from, Node to, StopCheck /*stop*/) override {
    return matrix_(nodes_[from], nodes_[to]);
  }
  bool IsFormula() const override { return false; }

  Search Among(std::span<const Node> places, std::vector<Cost> prices, Way way,
               StopCheck /*stop*/) override {
    return [lines = Lines(matrix_, NodesAt(places, nodes_), way), prices = std::move(prices)](
               Node index, Visit visit) mutable {
      Cost limit = kInfiniteCost;
      for (Node other = 0; const Cost leg : lines.Of(index)) {
        if (leg + prices[other] < limit && other != index) limit = visit(other, leg);
        ++other;
      }
    };
  }

  std::optional<Graph> AllLegs(std::span<const Node> places, std::uint64_t /*most_work*/,
                               StopCheck /*stop*/) override {
    return matrix_.Among(NodesAt(places, nodes_));
  }

 private:
  const Matrix& matrix_;
  std::vector<Node> nodes_;
};

// Always on to the nearest place that is left. Empty if stopped.
std::vector<Node> NearestFirst(const Matrix& matrix, const Ends& ends, StopCheck stop) {
  const std::optional<Node> end = ends.open ? ends.end : std::nullopt;
  std::vector<Node> route = {ends.start.value_or(end == 0 ? 1 : 0)}, left = ends.AllPlaces();
  std::erase_if(left, [&](Node place) { return place == route.front() || place == end; });
  while (!left.empty()) {
    if (stop()) return {};
    const auto nearest =
        std::ranges::min_element(left, {}, [&](Node node) { return matrix(route.back(), node); });
    route.push_back(*nearest);
    left.erase(nearest);
  }
  if (end) route.push_back(*end);
  return route;
}

// The ends of a route through these groups of its places. A fixed end of an open route has no twin.
Ends EndsAmong(const Groups& twins, const Ends& ends) {
  if (!ends.open) return {static_cast<Node>(twins.members.size()), false, {}, {}};
  const auto group_of = [&](std::optional<Node> place) -> std::optional<Node> {
    if (!place) return std::nullopt;
    return std::ranges::find(twins.members, std::vector{*place}) - twins.members.begin();
  };
  return {twins.gate, true, group_of(ends.start), group_of(ends.end)};
}

// The matrix has any gate. `all` holds its node of each place, in rising order, and last the gate.
absl::Status SearchAmong(const Matrix& matrix, std::span<const Node> all, const Ends& ends,
                         std::span<const Node> tour, const Options& options, Monitor& monitor) {
  const std::span<const Node> nodes = all.first(ends.place_count);
  const Matrix among(nodes.size(),
                     [&](Node from, Node to) { return matrix(nodes[from], nodes[to]); });
  if (ShareInRows(among) >= kManyInRows) {
    EngineTask task = TaskFor(options, Arcs::kAll);
    task.parts.twins = false;  // They have been merged.
    RunEngine(matrix.Among(all), task, monitor);
    return absl::OkStatus();
  }
  MatrixDistances distances(matrix, {nodes.begin(), nodes.end()});
  return SearchStops(ends.RouteOf(tour), ends, distances, options, monitor);
}

}  // namespace

std::optional<Matrix> AsLargeMatrix(const Graph& graph) {
  const std::uint64_t n = graph.node_count();
  if (n <= kSmallMatrix || graph.arc_count() < n * (n - 1)) return std::nullopt;
  std::optional<Matrix> matrix = Matrix::Of(graph);
  if (!matrix || matrix->FindGate().node != kNoNode || !matrix->IsMapLike()) return std::nullopt;
  return matrix;
}

absl::Status SearchLargeMatrix(const Matrix& matrix, const Ends& ends, const Options& options,
                               Monitor& monitor) {
  const auto stop = [&] { return monitor.ShouldStop(); };
  const Matrix of_tour = ends.TourMatrix(matrix);
  if (!monitor.has_tour()) {
    const std::vector<Node> route = NearestFirst(matrix, ends, stop);
    if (route.empty()) return absl::OkStatus();
    const std::vector<Node> tour = ends.TourOf(route);
    monitor.OfferTour(tour, of_tour.TourCost(tour));
  }
  if (const std::optional<Groups> twins = FindTwins(of_tour, stop)) {
    Monitor part(&monitor, &*twins);
    return SearchAmong(of_tour, twins->Firsts(), EndsAmong(*twins, ends),
                       twins->Shrink(monitor.best_tour()), options, part);
  }
  std::vector<Node> all = ends.AllPlaces();
  if (ends.open) all.push_back(ends.gate());
  return SearchAmong(of_tour, all, ends, monitor.best_tour(), options, monitor);
}

}  // namespace arctour
