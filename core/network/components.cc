#include "core/network/components.h"

#include <algorithm>
#include <ranges>

namespace arctour::network {
namespace {

constexpr double kLeastMainlandMetres = 50'000;

}  // namespace

Components FindComponents(const Draft& draft, const std::vector<float>& metres,
                          const std::vector<bool>& left_out) {
  const State states = metres.size();
  Components found = {std::vector<std::uint32_t>(states, kNoState), {}, {}};
  found.order.reserve(states);
  std::vector<State> open;                 // Reached, and in no component yet.
  std::vector<std::uint32_t> low(states);  // The lowest height of `open` that each reaches, from 1.
  struct Call {
    State state;
    std::uint32_t next_turn, height;
  };
  std::vector<Call> calls;
  const auto enter = [&](State state) {
    open.push_back(state);
    low[state] = open.size();
    calls.push_back({state, draft.first_turn[state + left_out[state]], low[state]});
  };
  for (State root = 0; root < states; ++root) {
    if (low[root] == 0) enter(root);
    while (!calls.empty()) {
      auto& [state, next_turn, height] = calls.back();
      if (next_turn < draft.first_turn[state + 1]) {
        const State to = draft.turns[next_turn].to;
        if (low[to] == 0) {
          enter(to);
          continue;
        }
        if (found.of[to] == kNoState) low[state] = std::min(low[state], low[to]);
        ++next_turn;
        continue;
      }
      if (low[state] == height) {
        double sum = 0;
        for (const State member : std::span(open).subspan(height - 1)) {
          found.of[member] = found.metres.size();
          found.order.push_back(member);
          sum += metres[member];
        }
        found.metres.push_back(open.size() > height ? sum : 0);
        open.resize(height - 1);
      }
      calls.pop_back();
    }
  }
  return found;
}

void MarkMainland(const Components& components, Draft& draft) {
  const auto& [of, order, metres] = components;
  const std::uint32_t longest = std::ranges::max_element(metres) - metres.begin();
  const double least = std::min(kLeastMainlandMetres, metres[longest]);
  std::vector<bool> mainland(metres.size());
  for (std::size_t i = 0; i < metres.size(); ++i) mainland[i] = metres[i] >= least;
  std::vector<bool> enterable = mainland, leavable = mainland;
  for (const State state : order) {
    for (const Turn& turn : draft.TurnsOf(state)) {
      if (leavable[of[turn.to]]) leavable[of[state]] = true;
    }
  }
  for (auto state = order.rbegin(); state != order.rend(); ++state) {
    if (!enterable[of[*state]]) continue;
    for (const Turn& turn : draft.TurnsOf(*state)) enterable[of[turn.to]] = true;
  }

  const auto mark = [&](Lane lane, std::uint32_t before, std::uint32_t after) {
    if (!draft.IsOpen(lane)) return;
    Segment& segment = draft.segments[lane / 2];
    if (enterable[before]) segment.flags[lane % 2] |= kEnterable;
    if (leavable[after]) segment.flags[lane % 2] |= kLeavable;
    if (before == after && metres[before] > 0 && before != longest) segment.island = before + 1;
  };
  if (draft.summary().on_map()) {
    for (State state = 0; state < of.size(); ++state)
      mark(draft.LaneOf(state), of[state], of[state]);
  } else {
    for (Lane lane = 0; lane < draft.lane_count(); ++lane) {
      mark(lane, of[draft.TailOf(lane)], of[draft.HeadOf(lane)]);
    }
  }
}

}  // namespace arctour::network
