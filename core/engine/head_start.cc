#include "core/engine/head_start.h"

#include <algorithm>
#include <utility>

#include "core/engine/coarse_level.h"
#include "core/matrix/sprint.h"

namespace arctour {
namespace {

// A sprint has at most this many iterations a node. Beyond that, a pool gains more in the same
// time.
constexpr std::uint64_t kSprintLaps = 2;
// A sprint offers its tour after this many iterations.
constexpr std::uint64_t kIterationsPerOffer = 32;
// Each kind of founder gives one in this many of a pool's tours. Tours drawn from prices are the
// better ones, but among clumps they are few and alike.
constexpr std::size_t kToursPerFounder = 4;

}  // namespace

std::unique_ptr<HeadStart> HeadStart::OnDetours(const Graph& graph, const EngineTask& task,
                                                Monitor& monitor) {
  const std::optional<Matrix> dense = Matrix::Of(graph);
  if (!monitor.has_tour() || (dense && !dense->LacksLegs())) return nullptr;
  std::unique_ptr<Detours> detours =
      Detours::Of(graph, monitor.best_tour(), [&] { return monitor.ShouldStop(); });
  if (!detours || !detours->matrix().IsMapLike()) return nullptr;
  const Matrix& matrix = detours->matrix();
  std::unique_ptr<HeadStart> head_start(new HeadStart(matrix, std::move(detours), task, monitor));
  return head_start->clumped() ? std::move(head_start) : nullptr;
}

HeadStart::HeadStart(const Matrix& matrix, std::unique_ptr<Detours> detours, const EngineTask& task,
                     Monitor& monitor)
    : matrix_(matrix),
      detours_(std::move(detours)),
      task_(task),
      monitor_(monitor),
      random_(task.seed),
      levels_(Levels::Of(matrix, [&] { return monitor.ShouldStop(); })) {
  if (!levels_) return;
  Offer(Mended(levels_->Complete({}, [&] { return monitor.ShouldStop(); })));
  if (task.parts.levels) coarse_ = levels_->CoarseNodes();
}

void HeadStart::Search(std::uint64_t most_iterations) {
  if (monitor_.ShouldStop()) return;
  const std::vector<Node> tour = clumped() ? CoarseTour() : monitor_.best_tour();
  Offer(Mended(tour));
  if (!task_.parts.sprint || tour.size() < Sprint::kFewestNodes || monitor_.ShouldStop()) return;
  Sprint& sprint = SprintFrom(tour);
  const std::uint64_t iterations = std::min(kSprintLaps * tour.size(), most_iterations);
  for (std::uint64_t i = 0; i < iterations && !monitor_.ShouldStop(); ++i) {
    if (i % kIterationsPerOffer == 0 && sprint.best().cost() < monitor_.best_cost()) {
      Offer(sprint.best().order());
    }
    sprint.Iterate(random_);
    monitor_.CountIterations(1);
  }
  Offer(Mended(sprint.best().order()));
}

std::vector<std::vector<Node>> HeadStart::Founders(std::size_t pool) {
  if (!levels_ || matrix_.size() < Sprint::kFewestNodes) return {};
  if (pool <= kFirstPool && !clumped()) return {};
  const auto stop = [&] { return monitor_.ShouldStop(); };
  std::vector<std::vector<Node>> founders;
  const auto found = [&](const std::vector<Node>& tour) {
    if (stop()) return;
    std::vector<Node> founder = Mended(SprintFrom(tour).best().order());
    if (Offer(founder)) founders.push_back(std::move(founder));
  };
  const std::size_t count = pool / kToursPerFounder;
  const std::vector<std::vector<Node>> bred = CoarsePool(pool);
  for (std::size_t i = 0; i < std::min(count, bred.size()) && !stop(); ++i)
    found(Complete(bred[i]));
  for (std::size_t i = 0; i < count && !stop(); ++i) found(levels_->Draw(random_, stop));
  return founders;
}

Sprint& HeadStart::SprintFrom(const std::vector<Node>& tour) {
  const auto stop = [&] { return monitor_.ShouldStop(); };
  if (!sprint_) return sprint_.emplace(matrix_, tour, task_.parts.tabu_list, stop);
  sprint_->Restart(tour, stop);
  return *sprint_;
}

std::vector<Node> HeadStart::CoarseTour() {
  EngineTask task = task_;
  task.first_pool = kFirstPool;
  task.parts.elite_pool = false;
  // The level's first tour is where the whole's own began.
  bool first = true;
  CoarseResult result = SearchCoarseLevel(std::move(task), [&](std::span<const Node> coarse) {
    if (!std::exchange(first, false)) Offer(Complete(coarse));
  });
  prices_ = detours_ ? detours_->InGraphCosts(std::move(result.prices)) : std::move(result.prices);
  return Complete(result.tour);
}

std::vector<std::vector<Node>> HeadStart::CoarsePool(std::size_t pool) {
  if (!clumped()) return {};
  EngineTask task = task_;
  task.first_pool = pool;
  return SearchCoarseLevel(std::move(task), [](std::span<const Node> /*coarse*/) {}).pool;
}

CoarseResult HeadStart::SearchCoarseLevel(EngineTask task,
                                          absl::FunctionRef<void(std::span<const Node>)> on_news) {
  task.seed = random_.Next();
  task.last_pool = task.first_pool;
  return SearchLevel(matrix_.Among(coarse_), levels_->Owners(coarse_), std::move(task), on_news,
                     monitor_);
}

std::vector<Node> HeadStart::Complete(std::span<const Node> coarse) const {
  // So little is left to do that only a clock or a cancel may waste what has been done.
  std::vector<Node> tour(coarse.begin(), coarse.end());
  for (Node& node : tour) node = coarse_[node];
  return levels_->Complete(std::move(tour), [&] { return monitor_.Interrupted(); });
}

std::vector<Node> HeadStart::Mended(std::vector<Node> tour) {
  if (!detours_) return tour;
  return detours_->Mend(std::move(tour), random_, [&] { return monitor_.Interrupted(); });
}

bool HeadStart::Offer(const std::vector<Node>& tour) {
  if (tour.empty()) return false;
  const Cost cost = detours_ ? detours_->graph().TourCost(tour) : matrix_.TourCost(tour);
  monitor_.OfferTour(tour, cost);
  return cost < kInfiniteCost;
}

}  // namespace arctour
