#include "core/engine/head_start.h"

#include <algorithm>
#include <utility>

#include "core/engine/coarse_level.h"
#include "core/matrix/sprint.h"
#include "core/matrix/twins.h"

namespace arctour {
namespace {

// A sprint has at most this many iterations a node. Beyond that, a pool gains more in the same
// time.
constexpr std::uint64_t kSprintLaps = 2;
// A sprint offers its tour after this many iterations.
constexpr std::uint64_t kIterationsPerOffer = 32;
// The search on the whole map seldom reorders the clumps. So the coarse level of a map with more
// nodes than the first gets a second pool, and with more than the second a third.
constexpr Node kOnePoolNodes = 300, kTwoPoolNodes = 700;

std::size_t LastCoarsePool(Node node_count) {
  if (node_count <= kOnePoolNodes) return kFirstPool;
  return node_count <= kTwoPoolNodes ? kSecondPool : kLargePool;
}

}  // namespace

bool SearchWithoutTwins(const Matrix& matrix, const EngineTask& task, Monitor& monitor) {
  const std::optional<Groups> twins = FindTwins(matrix, [&] { return monitor.ShouldStop(); });
  if (!twins) return false;
  const Graph smaller = matrix.Among(twins->Firsts());
  Monitor part(&monitor, &*twins);
  if (monitor.has_tour()) {
    const std::vector<Node> tour = twins->Shrink(monitor.best_tour());
    part.OfferTour(tour, smaller.TourCost(tour));
  }
  EngineTask rest = task;
  // Places can be twins in their turn, but that is worth a look only where twins abound.
  rest.parts.twins = 4 * smaller.node_count() < 3 * matrix.size();
  return !RunEngine(smaller, rest, part);
}

HeadStart::HeadStart(const Matrix& matrix, const EngineTask& task, Monitor& monitor)
    : matrix_(matrix),
      task_(task),
      monitor_(monitor),
      random_(task.seed),
      levels_(Levels::Of(matrix, [&] { return monitor.ShouldStop(); })) {
  if (!levels_) return;
  Offer(levels_->Complete({}, [&] { return monitor.ShouldStop(); }));
  if (task.parts.levels) coarse_ = levels_->CoarseNodes();
}

void HeadStart::Search(std::uint64_t most_iterations) {
  if (monitor_.ShouldStop()) return;
  const std::vector<Node> tour = clumped() ? CoarseTour() : monitor_.best_tour();
  Offer(tour);
  if (!task_.parts.sprint || tour.size() < Sprint::kFewestNodes || monitor_.ShouldStop()) return;
  Sprint sprint(matrix_, tour, task_.parts.tabu_list, [&] { return monitor_.ShouldStop(); });
  const std::uint64_t iterations = std::min(kSprintLaps * tour.size(), most_iterations);
  for (std::uint64_t i = 0; i < iterations && !monitor_.ShouldStop(); ++i) {
    if (i % kIterationsPerOffer == 0 && sprint.best().cost() < monitor_.best_cost()) {
      Offer(sprint.best().order());
    }
    sprint.Iterate(random_);
    monitor_.CountIterations(1);
  }
  Offer(sprint.best().order());
}

std::vector<std::vector<Node>> HeadStart::Draw(std::size_t count) {
  const auto stop = [&] { return monitor_.ShouldStop(); };
  std::vector<std::vector<Node>> tours;
  std::optional<Sprint> sprint;
  for (; count > 0 && levels_ && matrix_.size() >= Sprint::kFewestNodes; --count) {
    const std::vector<Node> tour = levels_->Draw(random_, stop);
    if (stop()) break;
    if (sprint) {
      sprint->Restart(tour, stop);
    } else {
      sprint.emplace(matrix_, tour, task_.parts.tabu_list, stop);
    }
    const std::vector<Node>& descended = sprint->best().order();
    if (matrix_.TourCost(descended) < kInfiniteCost) tours.push_back(descended);
  }
  return tours;
}

std::vector<Node> HeadStart::CoarseTour() {
  EngineTask task = task_;
  task.seed = random_.Next();
  task.first_pool = kFirstPool;
  task.last_pool = LastCoarsePool(matrix_.size());
  const auto complete = [&](std::span<const Node> coarse) {
    std::vector<Node> tour(coarse.begin(), coarse.end());
    for (Node& node : tour) node = coarse_[node];
    // So little is left to do that only a clock or a cancel may waste what has been done.
    return levels_->Complete(std::move(tour), [&] { return monitor_.Interrupted(); });
  };
  // The level's first tour is where the whole's own began.
  bool first = true;
  const auto on_news = [&](std::span<const Node> coarse) {
    if (!std::exchange(first, false)) Offer(complete(coarse));
  };
  CoarseResult result = SearchLevel(matrix_.Among(coarse_), levels_->Owners(coarse_),
                                    std::move(task), on_news, monitor_);
  prices_ = std::move(result.prices);
  return complete(result.tour);
}

void HeadStart::Offer(const std::vector<Node>& tour) {
  if (!tour.empty()) monitor_.OfferTour(tour, matrix_.TourCost(tour));
}

}  // namespace arctour
