// The search's long-term memory: a pool of good tours that pass their arcs to each other, and a
// count of how many hold each arc.
//
// In a generation the tours stand in a random ring, and each may be replaced by one of its children
// with the next. A child is judged by its gain less the variety that the pool would lose, which is
// the entropy of the arc counts (after Nagata and Kobayashi, 2013) times a heat. While the pool is
// hot, a dearer child with rare arcs beats a cheaper one with common arcs; so the pool settles
// slowly, and on a far better tour than any that it began with. A child changes one neighbourhood,
// so those that change different ones are united.

#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/graph/random.h"
#include "core/graph/stop_check.h"
#include "core/search/candidates.h"
#include "core/search/crew.h"
#include "core/search/edge_assembly.h"
#include "core/search/elite_tour.h"
#include "core/search/grafts.h"
#include "core/search/head_trades.h"
#include "core/search/parts.h"
#include "core/search/two_way_grafts.h"

namespace arctour {

class ElitePool {
 public:
  // `average_arc` is that of a good tour.
  ElitePool(const Candidates& candidates, const HeadTrades& trades, const Parts& parts,
            double average_arc, Crew& crew);

  // Pairing takes O(n) and a child far less, so a large tour has many.
  static int ChildrenPerPair(Node node_count);

  void Add(EliteTour tour);
  std::size_t size() const { return tours_.size(); }
  const EliteTour& best() const;
  std::vector<EliteTour> Tours() && { return std::move(tours_); }

  // Breeds one generation. `heat` is in average arcs; at 0, no tour gets dearer. The outcome does
  // not depend on the size of the crew. `interrupted` is called from every thread.
  void Breed(double heat, Random& random, StopCheck interrupted);

 private:
  // What one member of the crew works with, on cache lines of its own.
  struct alignas(128) Breeder {
    Grafts grafts;
    TwoWayGrafts two_way_grafts;
    EdgeAssembly assembly;
    std::vector<bool> taken;  // The tails that the united child has moved.
  };
  // One of the children of a pair.
  struct Sibling {
    std::vector<Link> exchange;
    double merit;
  };

  // Leaves the exchange that makes the best child in exchanges_[place], or none.
  void ChooseChild(std::size_t place, double heat, Breeder& breeder, Random random);
  // The best sibling's exchange, with those of the others that move other tails and add merit.
  std::vector<Link> Unite(const EliteTour& parent, std::vector<Sibling> siblings, double heat,
                          Breeder& breeder) const;
  // The gain less the worth of the variety that the pool would lose. 0 for no child.
  double Merit(const EliteTour& parent, const EdgeAssembly::Child* child, double heat) const;

  const Graph& graph_;
  const Parts& parts_;
  Cost most_loss_;        // Beyond which a child is given up.
  double two_way_pairs_;  // The share of pairs whose grafts are two-way.
  Crew& crew_;
  std::vector<Breeder> breeders_;
  std::vector<EliteTour> tours_;
  std::vector<std::uint16_t> uses_;  // How many tours hold each arc.
  std::vector<double> crowding_;     // What one more use of an arc takes from the entropy, by uses.
  std::vector<float> worth_;         // Of each arc's variety: dear arcs are the weightier choices.
  std::vector<std::uint32_t> ring_;
  std::vector<std::vector<Link>> exchanges_;  // For each place in the ring.
};

}  // namespace arctour
