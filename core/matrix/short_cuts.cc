#include "core/matrix/short_cuts.h"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <deque>
#include <utility>

#include "core/graph/lanes.h"
#include "core/matrix/fan.h"

namespace arctour {
namespace {

// Beyond this many sums, the check would take longer than merging saves. It gives up as soon as it
// is this share of them ahead of its progress.
constexpr double kMostSums = 1e10, kMostAhead = 0.05;
// What a missing leg costs as a detour's second part, so that no toll makes it one.
constexpr std::int32_t kNoWayOn = 2 * Packed::kFar;
// So few places are checked sooner without their neighbours, which need checks of their own.
constexpr Node kFewWanted = 64;
// So many neighbours of a place are tried.
constexpr Node kNeighbours = 96;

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
  ShortCuts(const Packed& legs, const std::vector<bool>& wanted)
      : legs_(legs),
        wanted_(wanted),
        wanted_count_(std::ranges::count(wanted, true)),
        slack_(legs.exact() ? 0 : 2),
        states_(legs.size()),
        dependants_(legs.size()) {}

  std::optional<std::vector<bool>> Find(StopCheck stop) {
    for (Node place = 0; place < legs_.size(); ++place) {
      if (wanted_[place]) Queue(place);
    }
    double done = 0;
    for (; !queue_.empty(); queue_.pop_front(), ++done) {
      if (stop() || sums_ > kMostSums * std::min(done / wanted_count_ + kMostAhead, 1.0))
        return std::nullopt;
      const Node place = queue_.front();
      states_[place] = Holds(place) ? State::kTrusted : State::kDistrusted;
      if (states_[place] == State::kTrusted) continue;
      for (const Node other : dependants_[place]) {
        if (states_[other] == State::kTrusted) Queue(other);
      }
    }
    std::vector<bool> short_cut;
    short_cut.reserve(states_.size());
    for (const State state : states_) short_cut.push_back(state != State::kTrusted);
    return short_cut;
  }

 private:
  enum class State : std::uint8_t { kUnseen, kQueued, kTrusted, kDistrusted };

  void Queue(Node place) {
    states_[place] = State::kQueued;
    queue_.push_back(place);
  }

  // Whether the place is no short cut, if those that it relies on are none. One that is not wanted
  // is given up where it would take longer than it can save.
  bool Holds(Node via) {
    const Packed::Line out = legs_.Row(via), in = legs_.Column(via);
    onward_.resize(out.size());
    std::ranges::transform(out, onward_.begin(),
                           [](std::int32_t leg) { return leg == Packed::kFar ? kNoWayOn : leg; });
    onward_[via] = kNoWayOn;
    Fan fan(via, in);
    for (Node tried = 0; tried < kNeighbours && wanted_count_ > kFewWanted; ++tried) {
      const Node from = fan.Nearest();
      if (from == kNoNode) return true;
      if (IsShortCut(from, via)) return false;
      fan.Drop(from);
      const std::int32_t step = in[from] - legs_.Row(from)[from] + slack_;
      const bool can_rely = states_[from] != State::kDistrusted && step > 0 &&
                            Toll(from, via) + out[from] >= legs_.Row(from)[from];
      if (!can_rely || !fan.DropPassing(legs_.Column(from), step)) continue;
      dependants_[from].push_back(via);
      if (states_[from] == State::kUnseen) Queue(from);
    }
    const std::vector<Node> left = fan.Left();
    if (!wanted_[via] && left.size() > wanted_count_) return false;
    return std::ranges::none_of(left, [&](Node from) { return IsShortCut(from, via); });
  }

  // A detour may lead back to where it came from only if that is wanted.
  bool IsShortCut(Node from, Node via) {
    sums_ += legs_.size();
    const std::int32_t back = onward_[from];
    if (!wanted_[from]) onward_[from] = kNoWayOn;
    const bool found = AnyShortCut(Toll(from, via), onward_, legs_.Row(from));
    onward_[from] = back;
    return found;
  }

  // A further visit saves a stay.
  std::int32_t Toll(Node from, Node via) const {
    return legs_.Column(via)[from] - legs_.Row(via)[via] - slack_;
  }

  const Packed& legs_;
  const std::vector<bool>& wanted_;
  Node wanted_count_;
  std::int32_t slack_;  // What rounding may have taken off a sum, or added.
  std::vector<State> states_;
  std::vector<std::vector<Node>> dependants_;
  std::deque<Node> queue_;
  std::vector<std::int32_t> onward_;
  double sums_ = 0;
};

}  // namespace

std::optional<std::vector<bool>> FindShortCuts(const Packed& legs, const std::vector<bool>& wanted,
                                               StopCheck stop) {
  return ShortCuts(legs, wanted).Find(stop);
}

}  // namespace arctour
