// Makes the runs of a solve that was broken off and sent again look like one: time and iterations
// add up, costs only fall, bounds only rise, and each run gets what is left of the limits.

#pragma once

#include <cstdint>
#include <vector>

#include "core/model/options.h"
#include "core/model/solution.h"

namespace arctour {

class Resumption {
 public:
  Resumption(const Options& options, std::vector<Node> initial_tour);

  // What to ask of the current run.
  Options options() const;
  const std::vector<Node>& initial_tour() const { return has_tour() ? best_.tour : first_tour_; }

  // Each takes news in the current run's terms, and gives it in the whole solve's.
  Progress Note(Progress progress);
  Solution Complete(Solution result);
  // Keeps a tour that is no dearer than the best, and says whether it is cheaper.
  bool Offer(Solution solution);

  void NextRun();

  bool has_tour() const { return !best_.tour.empty(); }
  const Solution& best() const { return best_; }
  // The answer when there will be no result.
  Solution GiveUp(StopReason reason) const;

 private:
  Options options_;
  std::vector<Node> first_tour_;
  Solution best_;
  Progress earlier_;  // Where the earlier runs ended.
  Progress latest_;
};

}  // namespace arctour
