// From streets to the graph of turns, in which no path breaks a turn restriction.
//
// A ban is a sequence of lanes that must not be driven in a row. For one of two lanes, the turn is
// just left out. For a longer one, such as no U-turn across a median, the lanes in the middle get
// copies that stand for "having come this way" (an Aho–Corasick automaton):
//
//   a → b → c is banned:   a → b′ → all that follows b but c

#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/network/contents.h"

namespace arctour::network {

using Lanes = std::vector<Lane>;

struct TurnRules {
  std::vector<Lanes> bans;
  // Each is some sequences with the same first lane. Whoever drives that must follow one of them.
  std::vector<std::vector<Lanes>> mandates;
  std::vector<float> delays;  // The seconds that it takes to pass each junction.
  // For a turn at a fork or a crossing, by its degrees to the left; negative ones are to the right.
  std::function<double(double degrees)> turn_seconds;
  double u_turn_seconds = 0;
};

// Adds the turns and the copied lanes to a draft that has its segments and arms.
//
// A vehicle may turn round only where it must: at a dead end, where the street goes on for local
// traffic alone, or where nothing else leads into the opposite lane.
void AddTurns(const TurnRules& rules, Draft& draft);

}  // namespace arctour::network
