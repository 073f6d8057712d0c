#include "core/network/weight_table.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "absl/container/flat_hash_map.h"
#include "core/graph/distance_batch.h"
#include "core/graph/lanes.h"

namespace arctour::network {
namespace {

constexpr std::size_t kBatch = DistanceBatch::kRows;

using Slot = std::uint32_t;  // A state's number within the part of the hierarchy that matters.
using SlotQueue = std::priority_queue<std::pair<Weight, Slot>, std::vector<std::pair<Weight, Slot>>,
                                      std::greater<>>;

struct Step {
  Slot other;
  Weight weight;
};

// Some slots, each with its steps.
struct Stage {
  struct Entry {
    Slot slot;
    std::uint32_t rank, first_step, end;
  };

  std::span<const Step> StepsOf(const Entry& entry) const {
    return {steps.data() + entry.first_step, entry.end - entry.first_step};
  }

  std::vector<Entry> entries;
  std::vector<Step> steps;
};

// The part of the hierarchy that a table needs.
class Excerpt {
 public:
  Excerpt(const Contents& network, Weight limit) : network_(network), limit_(limit) {}

  // Dijkstra's search from all seeds at once. It returns the contracted states that it settles,
  // with their links, in the order of contraction. In the core it goes half as far: each state of a
  // path is within half of the limit from one of its ends.
  std::optional<Stage> Climb(std::span<const Seeds> all_seeds, bool backward, StopCheck stop) {
    Stage stage;
    SlotQueue queue;
    std::ranges::fill(distances_, kNoWay);
    const auto offer = [&](Slot slot, Weight distance) {
      if (distance < distances_[slot]) queue.emplace(distances_[slot] = distance, slot);
    };
    for (const Seeds& seeds : all_seeds) {
      for (const Seed& seed : seeds) offer(SlotOf(seed.state), seed.weight);
    }
    for (RareCheck stopped(stop); !queue.empty();) {
      if (stopped()) return std::nullopt;
      const auto [distance, slot] = queue.top();
      queue.pop();
      const State state = states_[slot];
      const std::uint32_t rank = network_.rows[state].first_out;
      if (distance > distances_[slot]) continue;
      const bool in_core = rank >= network_.summary().first_core_link;
      if (in_core) in_core_[slot] = true;
      const std::uint32_t first_step = stage.steps.size();
      for (const Link& link : network_.LinksOf(state, backward)) {
        if (distance + link.weight > (in_core ? limit_ / 2 : limit_)) {
          cut_short_ = true;
          continue;
        }
        const Slot other = SlotOf(link.other);
        offer(other, distance + link.weight);
        if (!in_core) stage.steps.push_back({other, link.weight});
      }
      stage.entries.push_back({slot, rank, first_step, std::uint32_t(stage.steps.size())});
    }
    std::erase_if(stage.entries, [](const auto& entry) { return entry.first_step == entry.end; });
    std::ranges::sort(stage.entries, {}, &Stage::Entry::rank);
    return stage;
  }

  // After both climbs, the links within the core between the states that they settled. There is an
  // entry for each slot.
  Stage Core() const {
    Stage stage;
    for (Slot slot = 0; slot < states_.size(); ++slot) {
      const std::uint32_t first_step = stage.steps.size();
      for (const Link& link :
           in_core_[slot] ? network_.LinksOf(states_[slot], false) : std::span<const Link>()) {
        const auto other = slots_.find(link.other);
        if (other != slots_.end()) stage.steps.push_back({other->second, link.weight});
      }
      stage.entries.push_back({slot, 0, first_step, std::uint32_t(stage.steps.size())});
    }
    return stage;
  }

  // Of each source or target, as the slots of its seeds.
  std::vector<std::vector<Step>> StepsOf(std::span<const Seeds> all_seeds) {
    std::vector<std::vector<Step>> steps(all_seeds.size());
    for (std::size_t i = 0; i < steps.size(); ++i) {
      for (const Seed& seed : all_seeds[i]) steps[i].push_back({SlotOf(seed.state), seed.weight});
    }
    return steps;
  }

  bool cut_short() const { return cut_short_; }

 private:
  Slot SlotOf(State state) {
    const auto [entry, added] = slots_.try_emplace(state, states_.size());
    if (added) {
      states_.push_back(state);
      distances_.push_back(kNoWay);
      in_core_.push_back(false);
    }
    return entry->second;
  }

  const Contents& network_;
  const Weight limit_;
  absl::flat_hash_map<State, Slot> slots_;
  std::vector<State> states_;
  std::vector<Weight> distances_;
  std::vector<bool> in_core_;
  bool cut_short_ = false;
};

// Finds one batch of rows after another.
class Sweeper {
 public:
  Sweeper(Stage up, Stage core, Stage down)
      : up_(std::move(up)),
        core_(std::move(core)),
        down_(std::move(down)),
        batches_(core_.entries.size()),
        fresh_(batches_.size()) {
    std::ranges::reverse(down_.entries);
  }

  // False if stopped first.
  bool Run(std::span<const std::vector<Step>> sources, StopCheck stop) {
    std::ranges::fill(batches_, DistanceBatch::Unreached());
    std::ranges::fill(fresh_, 0);
    for (std::size_t row = 0; row < sources.size(); ++row) {
      for (const Step& step : sources[row]) {
        batches_[step.other].Lower(row, step.weight);
        fresh_[step.other] = 1;
      }
    }
    SweepUp();
    if (stop() || !CrossCore(stop)) return false;
    SweepDown();
    return true;
  }

  // Writes the batch's rows one after the other.
  ARCTOUR_WIDE void Read(std::span<const std::vector<Step>> targets, std::span<Weight> rows) const {
    for (std::size_t target = 0; target < targets.size(); ++target) {
      DistanceBatch best = DistanceBatch::Unreached();
      for (const Step& step : targets[target]) best.Relax(batches_[step.other], step.weight);
      for (std::size_t row = 0; row < kBatch; ++row) {
        rows[row * targets.size() + target] = best.Get(row);
      }
    }
  }

 private:
  ARCTOUR_WIDE void SweepUp() {
    for (const Stage::Entry& entry : up_.entries) {
      if (fresh_[entry.slot] == 0) continue;
      const DistanceBatch from = batches_[entry.slot];
      for (const Step& step : up_.StepsOf(entry)) {
        batches_[step.other].Relax(from, step.weight);
        fresh_[step.other] = 1;
      }
    }
  }

  // The core has no order, so it is swept to and fro until no weight falls. The sweeps go by the
  // distance from the batch's sources, which suits all rows if those are near each other.
  bool CrossCore(StopCheck stop) {
    if (core_.steps.empty()) return true;
    std::vector<Slot> order = OrderCore();
    for (; SweepCore(order); std::ranges::reverse(order)) {
      if (stop()) return false;
    }
    return true;
  }

  // Dijkstra's search from all of the batch's sources.
  std::vector<Slot> OrderCore() const {
    std::vector<Slot> order;
    std::vector<Weight> distances(batches_.size(), kNoWay);
    SlotQueue queue;
    for (Slot slot = 0; slot < fresh_.size(); ++slot) {
      if (fresh_[slot] == 0 || core_.StepsOf(core_.entries[slot]).empty()) continue;
      queue.emplace(distances[slot] = batches_[slot].Least(), slot);
    }
    while (!queue.empty()) {
      const auto [distance, slot] = queue.top();
      queue.pop();
      if (distance > distances[slot]) continue;
      order.push_back(slot);
      for (const auto& [other, weight] : core_.StepsOf(core_.entries[slot])) {
        if (distance + weight < distances[other])
          queue.emplace(distances[other] = distance + weight, other);
      }
    }
    return order;
  }

  // Whether any slot had something to pass on.
  ARCTOUR_WIDE bool SweepCore(std::span<const Slot> order) {
    bool any = false;
    for (const Slot slot : order) {
      if (std::exchange(fresh_[slot], 0) == 0) continue;
      any = true;
      const DistanceBatch from = batches_[slot];
      for (const Step& step : core_.StepsOf(core_.entries[slot])) {
        fresh_[step.other] |= batches_[step.other].Relax(from, step.weight) != kNoWay;
      }
    }
    return any;
  }

  ARCTOUR_WIDE void SweepDown() {
    for (const Stage::Entry& entry : down_.entries) {
      DistanceBatch best = batches_[entry.slot];
      for (const Step& step : down_.StepsOf(entry)) best.Relax(batches_[step.other], step.weight);
      batches_[entry.slot] = best;
    }
  }

  Stage up_, core_, down_;
  // By slot.
  std::vector<DistanceBatch> batches_;
  std::vector<std::uint8_t> fresh_;  // Whether its weights have yet to be passed on.
};

}  // namespace

Sweeps ForEachRow(const Contents& network, std::span<const Seeds> sources,
                  std::span<const Seeds> targets, Weight limit,
                  absl::FunctionRef<void(std::size_t, std::span<Weight>)> visit, StopCheck stop) {
  Excerpt excerpt(network, limit);
  std::optional<Stage> up = excerpt.Climb(sources, false, stop);
  std::optional<Stage> down = up ? excerpt.Climb(targets, true, stop) : std::nullopt;
  if (!down) return Sweeps::kStopped;
  const std::vector<std::vector<Step>> starts = excerpt.StepsOf(sources);
  const std::vector<std::vector<Step>> finishes = excerpt.StepsOf(targets);
  Sweeper sweeper(*std::move(up), excerpt.Core(), *std::move(down));
  std::vector<Weight> rows(kBatch * targets.size());
  for (std::size_t first = 0; first < sources.size(); first += kBatch) {
    const std::size_t used = std::min(kBatch, sources.size() - first);
    if (!sweeper.Run(std::span(starts).subspan(first, used), stop)) return Sweeps::kStopped;
    sweeper.Read(finishes, rows);
    for (std::size_t row = 0; row < used; ++row) {
      visit(first + row, std::span(rows).subspan(row * targets.size(), targets.size()));
    }
  }
  return excerpt.cut_short() ? Sweeps::kExactWithinLimit : Sweeps::kExact;
}

}  // namespace arctour::network
