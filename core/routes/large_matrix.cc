#include "core/routes/large_matrix.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include "core/matrix/twins.h"
#include "core/routes/distances.h"
#include "core/routes/stop_search.h"

namespace arctour {
namespace {

// Up to this size, the engine's head start is worth more than its scans cost.
constexpr Node kSmallMatrix = 2000;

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
    return [this, way, nodes = NodesAt(places, nodes_), prices = std::move(prices)](Node index,
                                                                                    Visit visit) {
      Cost limit = kInfiniteCost;
      for (Node other = 0; other < nodes.size(); ++other) {
        const Cost leg = way == Way::kOut ? matrix_(nodes[index], nodes[other])
                                          : matrix_(nodes[other], nodes[index]);
        if (leg + prices[other] < limit && other != index) limit = visit(other, leg);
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

// Always on to the nearest node that is left. Empty if stopped.
std::vector<Node> NearestFirst(const Matrix& matrix, StopCheck stop) {
  std::vector<Node> tour = {0}, left(matrix.size() - 1);
  std::iota(left.begin(), left.end(), 1);
  while (!left.empty()) {
    if (stop()) return {};
    const auto nearest =
        std::ranges::min_element(left, {}, [&](Node node) { return matrix(tour.back(), node); });
    tour.push_back(*nearest);
    left.erase(nearest);
  }
  return tour;
}

absl::Status SearchAmong(const Matrix& matrix, std::vector<Node> nodes, std::vector<Node> route,
                         const Options& options, Monitor& monitor) {
  const Ends ends = {
      .place_count = static_cast<Node>(nodes.size()), .open = false, .start = {}, .end = {}};
  MatrixDistances distances(matrix, std::move(nodes));
  return SearchStops(route, ends, distances, options, monitor);
}

}  // namespace

std::optional<Matrix> AsLargeMatrix(const Graph& graph) {
  const std::uint64_t n = graph.node_count();
  if (n <= kSmallMatrix || graph.arc_count() < n * (n - 1)) return std::nullopt;
  std::optional<Matrix> matrix = Matrix::Of(graph);
  if (!matrix || matrix->FindGate().node != kNoNode || !matrix->IsMapLike()) return std::nullopt;
  return matrix;
}

absl::Status SearchLargeMatrix(const Matrix& matrix, const Options& options, Monitor& monitor) {
  const auto stop = [&] { return monitor.ShouldStop(); };
  if (!monitor.has_tour()) {
    const std::vector<Node> tour = NearestFirst(matrix, stop);
    if (tour.empty()) return absl::OkStatus();
    monitor.OfferTour(tour, matrix.TourCost(tour));
  }
  if (const std::optional<Groups> twins = FindTwins(matrix, stop)) {
    Monitor part(&monitor, &*twins);
    return SearchAmong(matrix, twins->Firsts(), twins->Shrink(monitor.best_tour()), options, part);
  }
  std::vector<Node> nodes(matrix.size());
  std::iota(nodes.begin(), nodes.end(), 0);
  return SearchAmong(matrix, std::move(nodes), monitor.best_tour(), options, monitor);
}

}  // namespace arctour
