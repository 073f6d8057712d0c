// The parts of the engine that the ablation benchmark leaves out, one at a time, to show what each
// adds. A solve uses them all.

#pragma once

namespace arctour {

struct Parts {
  bool twins = true;
  bool streets = true;  // Those that a matrix shows.
  bool stems = true;    // Are taken off where they are long.
  bool levels = true;
  bool sprint = true;
  bool subtour_prices = true;
  bool districts = true;  // Those that lie far apart are priced first.
  bool proof = true;      // Branching on the assignment.
  bool branch_and_cut = true;
  bool endgame = true;  // Of branch and cut.
  bool ejection_chains = true;
  bool double_bridges = true;
  bool tabu_list = true;  // The short-term memory.
  bool elite_pool = true;
  bool founders = true;    // A map's pool begins with some tours by insertion.
  bool rounding = true;    // A large map's tours are drawn from the relaxation's flow.
  bool arc_counts = true;  // The long-term memory, which keeps the pool varied.
  bool reversals = true;   // As a move, and in crossover.
  bool beam = true;        // Under rules.
};

}  // namespace arctour
