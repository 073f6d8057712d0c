#include "core/network/zones.h"

#include <algorithm>
#include <utility>

namespace arctour::network {
namespace {

// In each component, the states outside the longest part that public streets alone hold together.
std::vector<State> LocalStates(const Components& all, const std::vector<float>& metres,
                               const Draft& draft) {
  std::vector<bool> tagged(metres.size());
  for (State state = 0; state < tagged.size(); ++state) {
    tagged[state] = draft.Has(draft.LaneOf(state), kLocal);
  }
  if (std::find(tagged.begin(), tagged.end(), true) == tagged.end()) return {};
  const Components parts = FindComponents(draft, metres, tagged);
  std::vector<std::uint32_t> longest(all.metres.size(), kNoState);
  for (State state = 0; state < tagged.size(); ++state) {
    std::uint32_t& best = longest[all.of[state]];
    const std::uint32_t part = parts.of[state];
    if (parts.metres[part] > (best == kNoState ? 0 : parts.metres[best])) best = part;
  }
  // The two directions of a ring road are separate parts, if there is nowhere to turn round.
  std::vector<bool> is_opposite(parts.metres.size());
  for (State state = 0; state < draft.lane_count(); ++state) {
    if (longest[all.of[state]] != parts.of[state]) continue;
    if (parts.metres[parts.of[state ^ 1]] > 0) is_opposite[parts.of[state ^ 1]] = true;
  }
  std::vector<State> locals;
  for (State state = 0; state < tagged.size(); ++state) {
    const std::uint32_t best = longest[all.of[state]], part = parts.of[state];
    if (best != kNoState && best != part && !is_opposite[part]) locals.push_back(state);
  }
  return locals;
}

}  // namespace

void SeparateZones(const Components& components, const std::vector<float>& metres, Draft& draft) {
  const std::vector<State> locals = LocalStates(components, metres, draft);
  if (locals.empty()) return;
  const State states = metres.size();
  std::vector<State> twin_of(states, kNoState);
  for (State i = 0; i < locals.size(); ++i) twin_of[locals[i]] = states + i;

  for (const State local : locals) {
    for (std::uint32_t i = draft.first_turn[local]; i < draft.first_turn[local + 1]; ++i) {
      const Turn turn = draft.turns[i];
      if (components.of[turn.to] != components.of[local]) {
        draft.turns.push_back(turn);  // There is no way back, so this is no short cut.
      } else if (twin_of[turn.to] != kNoState) {
        draft.turns.push_back({twin_of[turn.to], turn.tenths});
      }
    }
    draft.first_turn.push_back(draft.turns.size());
    draft.copied_lanes.push_back(draft.LaneOf(local));
  }

  const auto is_public = [&](const Turn& turn) {
    return twin_of[turn.to] == kNoState && components.metres[components.of[turn.to]] > 0;
  };
  for (State state = 0; state < states; ++state) {
    // One who starts outside any cycle may have no way on but through a zone.
    if (twin_of[state] != kNoState || std::ranges::none_of(draft.TurnsOf(state), is_public))
      continue;
    for (std::uint32_t i = draft.first_turn[state]; i < draft.first_turn[state + 1]; ++i) {
      State& to = draft.turns[i].to;
      if (twin_of[to] != kNoState) to = twin_of[to];
    }
  }
}

}  // namespace arctour::network
