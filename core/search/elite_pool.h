// The search's long-term memory: a pool of good tours that pass their arcs to each other.
//
// In a generation the tours stand in a random ring, and each may be replaced by one of its children
// with the next. The child that wins is not the cheapest, but the one that gains most for the
// variety that the pool loses, measured as the entropy of its arcs (Nagata and Kobayashi, 2013). So
// the pool settles slowly, and on a far better tour than any that it began with.

#pragma once

#include <cstdint>
#include <vector>

#include "core/graph/random.h"
#include "core/graph/stop_check.h"
#include "core/search/candidates.h"
#include "core/search/crew.h"
#include "core/search/edge_assembly.h"

namespace arctour {

class ElitePool {
 public:
  ElitePool(const Candidates& candidates, Crew& crew);

  void Add(EliteTour tour);
  std::size_t size() const { return tours_.size(); }
  const EliteTour& best() const;
  std::uint64_t work() const;

  // Breeds one generation, and returns how many tours it replaced. The outcome does not depend on
  // the size of the crew. `interrupted` is called from every thread.
  std::size_t Breed(Random& random, StopCheck interrupted);

 private:
  // Leaves the exchange that makes the best child, or none.
  void ChooseChild(const EliteTour& parent, const EliteTour& donor, EdgeAssembly& assembly,
                   Random random, std::vector<Link>& chosen) const;
  double EntropyLost(const EliteTour& parent, std::span<const Link> exchange) const;

  const Graph& graph_;
  Crew& crew_;
  std::vector<EdgeAssembly> assemblies_;  // One for each member of the crew.
  std::vector<EliteTour> tours_;
  std::vector<std::uint16_t> uses_;  // How many tours hold each arc.
  std::vector<double> crowding_;     // What one more use of an arc takes from the entropy, by uses.
  std::vector<std::uint32_t> ring_;
  std::vector<std::vector<Link>> exchanges_;  // For each place in the ring.
};

}  // namespace arctour
