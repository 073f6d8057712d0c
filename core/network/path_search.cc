#include "core/network/path_search.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <utility>

#include "absl/container/flat_hash_map.h"

namespace arctour::network {
namespace {

// Dijkstra's search up the hierarchy. Its memory follows the states that it reaches.
class Ascent {
 public:
  Ascent(const Contents& network, const Seeds& seeds, bool backward)
      : network_(network), backward_(backward) {
    for (const Seed& seed : seeds) Offer(seed.state, {seed.weight, kNoState});
  }

  Weight nearest() const { return queue_.empty() ? kNoWay : queue_.top().first; }

  // Returns the nearest state, after offering its neighbours within `limit`.
  State Advance(Weight limit) {
    const auto [distance, state] = queue_.top();
    queue_.pop();
    if (distance > DistanceOf(state)) return state;
    for (const Link& link : network_.LinksOf(state, backward_)) {
      if (distance + link.weight < limit) Offer(link.other, {distance + link.weight, state});
    }
    return state;
  }

  Weight DistanceOf(State state) const {
    const auto label = labels_.find(state);
    return label == labels_.end() ? kNoWay : label->second.distance;
  }

  // From `state` back to its seed.
  std::vector<State> Trail(State state) const {
    std::vector<State> trail;
    for (; state != kNoState; state = labels_.at(state).parent) trail.push_back(state);
    return trail;
  }

 private:
  struct Label {
    Weight distance = kNoWay;
    State parent = kNoState;
  };
  using Entry = std::pair<Weight, State>;

  void Offer(State state, const Label& offer) {
    Label& label = labels_[state];
    if (offer.distance >= label.distance) return;
    label = offer;
    queue_.emplace(offer.distance, state);
  }

  const Contents& network_;
  const bool backward_;
  absl::flat_hash_map<State, Label> labels_;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue_;
};

// What the link between two states passes, or kNoState. The one that was contracted first holds it.
State ViaOf(const Contents& network, State tail, State head) {
  const bool backward = network.rows[head].first_out < network.rows[tail].first_out;
  const std::span<const Link> links = network.LinksOf(backward ? head : tail, backward);
  return std::ranges::find(links, backward ? tail : head, &Link::other)->via;
}

}  // namespace

StatePath FindPath(const Contents& network, const Seeds& source, const Seeds& target,
                   Weight limit) {
  Ascent forward(network, source, false), backward(network, target, true);
  State top = kNoState;
  while (std::min(forward.nearest(), backward.nearest()) < limit) {
    const State state =
        (forward.nearest() <= backward.nearest() ? forward : backward).Advance(limit);
    const Weight weight = forward.DistanceOf(state) + backward.DistanceOf(state);
    if (weight >= limit) continue;
    limit = weight;
    top = state;
  }
  if (top == kNoState) return {};

  // The states still to come, last first. A shortcut's middle is pushed until none is left.
  std::vector<State> ahead = backward.Trail(top);
  std::ranges::reverse(ahead);
  ahead.pop_back();
  for (const State state : forward.Trail(top)) ahead.push_back(state);
  StatePath path = {limit, {}};
  while (!ahead.empty()) {
    const State via =
        path.states.empty() ? kNoState : ViaOf(network, path.states.back(), ahead.back());
    if (via != kNoState) {
      ahead.push_back(via);
    } else {
      path.states.push_back(ahead.back());
      ahead.pop_back();
    }
  }
  return path;
}

}  // namespace arctour::network
