#include "core/matrix/short_cuts.h"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <deque>

#include "core/graph/lanes.h"
#include "core/matrix/fan.h"

namespace arctour {
namespace {

// Beyond this many sums, the check would take longer than merging saves. It gives up as soon as it
// is this share of them ahead of its progress.
constexpr double kMostSums = 1e10, kMostAhead = 0.05;
// What a missing leg costs as a detour's second part, so that no toll makes it one.
constexpr std::int32_t kNoWayOn = 2 * Packed::kFar;
// With fewer places wanted than the first of these and one in the second, neighbours save less than
// the columns take.
constexpr Node kFewWanted = 80, kRarelyWanted = 8;
// Places checked together, so that each row is fetched once for all.
constexpr std::size_t kBatch = 16;
// A place tries one in so many as a neighbour, at three times the work of a plain check.
constexpr Node kPlacesPerNeighbour = 24;

ARCTOUR_WIDE bool AnyShortCut(std::int32_t toll, Packed::Line onward, Packed::Line direct) {
  WholeLanes any = {};
  for (std::size_t i = 0; i < direct.size(); i += kLanes) {
    WholeLanes detours, legs;
    std::memcpy(&detours, &onward[i], sizeof detours);
    std::memcpy(&legs, &direct[i], sizeof legs);
    any |= detours + toll < legs;
  }
  return AnyLane(any);
}

class ShortCuts {
 public:
  ShortCuts(Packed& legs, const std::vector<bool>& wanted)
      : legs_(legs),
        wanted_(wanted),
        wanted_count_(std::ranges::count(wanted, true)),
        by_neighbours_(wanted_count_ >= kFewWanted + legs.size() / kRarelyWanted),
        slack_(legs.exact() ? 0 : 2),
        states_(legs.size()),
        dependants_(legs.size()) {}

  std::optional<std::vector<bool>> Find(StopCheck stop) {
    if (by_neighbours_ && !legs_.AddColumns(stop)) return std::nullopt;
    for (Node place = 0; place < legs_.size(); ++place) {
      if (wanted_[place]) Queue(place);
    }
    for (double done = 0; !queue_.empty(); done += kBatch) {
      const double allowed = kMostSums * std::min(done / wanted_count_ + kMostAhead, 1.0);
      if (sums_ > allowed || !CheckBatch(stop)) return std::nullopt;
    }
    std::vector<bool> short_cut;
    short_cut.reserve(states_.size());
    for (const State state : states_) short_cut.push_back(state != State::kTrusted);
    return short_cut;
  }

 private:
  enum class State : std::uint8_t { kDistrusted, kQueued, kTrusted };

  struct Check {
    Node via;
    Fan fan;  // The legs into it that are yet to be checked.
    std::vector<std::int32_t> onward;
    bool holds = true;  // So far, if those that it relies on are no short cuts.
  };

  void Queue(Node place) {
    states_[place] = State::kQueued;
    queue_.push_back(place);
  }

  // False if stopped.
  bool CheckBatch(StopCheck stop) {
    std::vector<Check> batch;
    for (; !queue_.empty() && batch.size() < kBatch; queue_.pop_front()) {
      Check& check = batch.emplace_back(Begin(queue_.front()));
      if (by_neighbours_) TryNeighbours(check);
    }
    for (Node from = 0; from < legs_.size(); ++from) {
      if (from % 64 == 0 && stop()) return false;
      for (Check& check : batch) {
        if (check.fan.Has(from) && check.holds) CheckFrom(from, check);
      }
    }
    for (const Check& check : batch) {
      states_[check.via] = check.holds ? State::kTrusted : State::kDistrusted;
    }
    for (const Check& check : batch) {
      if (check.holds) continue;
      for (const Node other : dependants_[check.via]) {
        if (states_[other] == State::kTrusted) Queue(other);
      }
    }
    return true;
  }

  Check Begin(Node via) const {
    const Packed::Line out = legs_.Row(via);
    Check check = {via, Fan(via, legs_.GatherColumn(via)), {out.begin(), out.end()}};
    std::ranges::replace(check.onward, Packed::kFar, kNoWayOn);
    check.onward[via] = kNoWayOn;
    return check;
  }

  void TryNeighbours(Check& check) {
    const Node via = check.via;
    for (Node tried = 0; tried < legs_.size() / kPlacesPerNeighbour; ++tried) {
      const Node from = check.fan.Nearest();
      if (from == kNoNode) return;
      CheckFrom(from, check);
      if (!check.holds) return;
      const std::int32_t step = legs_.Column(via)[from] - legs_.Row(from)[from] + slack_;
      const bool can_rely = states_[from] != State::kDistrusted && step > 0;
      if (!can_rely || !check.fan.DropPassing(legs_.Column(from), step)) continue;
      dependants_[from].push_back(via);
    }
  }

  // A detour may lead back to where it came from only if that is wanted.
  void CheckFrom(Node from, Check& check) {
    sums_ += legs_.size();
    check.fan.Drop(from);
    const std::int32_t back = check.onward[from];
    if (!wanted_[from]) check.onward[from] = kNoWayOn;
    check.holds = !AnyShortCut(Toll(from, check.via), check.onward, legs_.Row(from));
    check.onward[from] = back;
  }

  // A further visit saves a stay.
  std::int32_t Toll(Node from, Node via) const {
    return legs_.Row(from)[via] - legs_.Row(via)[via] - slack_;
  }

  Packed& legs_;
  const std::vector<bool>& wanted_;
  Node wanted_count_;
  bool by_neighbours_;
  std::int32_t slack_;         // What rounding may have taken off a sum, or added.
  std::vector<State> states_;  // A place that is not wanted stays distrusted.
  std::vector<std::vector<Node>> dependants_;
  std::deque<Node> queue_;
  double sums_ = 0;
};

}  // namespace

std::optional<std::vector<bool>> FindShortCuts(Packed& legs, const std::vector<bool>& wanted,
                                               StopCheck stop) {
  return ShortCuts(legs, wanted).Find(stop);
}

}  // namespace arctour
