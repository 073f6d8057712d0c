#include "core/engine/head_start.h"

#include <algorithm>
#include <utility>

#include "core/matrix/sprint.h"
#include "core/matrix/twins.h"

namespace arctour {
namespace {

// A sprint has at most this many iterations a node. Beyond that, a pool gains more in the same
// time.
constexpr std::uint64_t kSprintLaps = 2;
// A coarse tour is completed and offered at once if it gains one part in this many.
constexpr Cost kNewsworthy = 80;
// A sprint offers its tour after this many iterations.
constexpr std::uint64_t kIterationsPerOffer = 32;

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
  task.last_pool = task.first_pool = kFirstPool;
  task.parts.twins = false;
  const auto complete = [&](const Monitor& coarse) {
    std::vector<Node> tour = coarse.best_tour();
    for (Node& node : tour) node = coarse_[node];
    // So little is left to do that only a clock or a cancel may waste what has been done.
    return levels_->Complete(std::move(tour), [&] { return monitor_.Interrupted(); });
  };
  Cost last_seen = kInfiniteCost;
  Monitor::Listeners listeners;
  listeners.on_each_tour = [&](const Monitor& coarse) {
    if (coarse.best_cost() > last_seen - last_seen / kNewsworthy) return;
    // The level's first tour is where the whole's own began.
    if (std::exchange(last_seen, coarse.best_cost()) != kInfiniteCost) Offer(complete(coarse));
  };
  Monitor coarse(&monitor_, std::move(listeners));
  RunEngine(matrix_.Among(coarse_), task, coarse);
  return complete(coarse);
}

void HeadStart::Offer(const std::vector<Node>& tour) {
  if (!tour.empty()) monitor_.OfferTour(tour, matrix_.TourCost(tour));
}

}  // namespace arctour
