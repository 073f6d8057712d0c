// Joins the cycles of a cover into one tour, on real arcs only.
//
// The smallest cycle goes first. Between neighbours on a road, two arcs can usually trade heads. In
// a sparse random graph that almost never closes, so alternating paths also grow from both ends of
// one of the cycle's arcs: forward, a tail takes a new head and so frees that head's old tail;
// backward, the other way round. Where the two meet they make an exchange, and the lightest that
// lowers the number of cycles is taken. If none does, the least harmful is taken all the same, and
// the cycles that it leaves are joined in their turn.

#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include "core/graph/frontier.h"
#include "core/graph/graph.h"
#include "core/graph/in_arcs.h"
#include "core/graph/random.h"
#include "core/graph/stop_check.h"
#include "core/tour/cover.h"

namespace arctour {

struct PatchEffort {
  // Arcs scanned for a lighter patch once one is known, for a cycle of two. A larger cycle gets
  // more.
  std::uint64_t per_cycle;
  // Arcs scanned in all before giving up.
  std::uint64_t total;
  // Added to the weight of each arc on a path. Short paths are quicker to find and likelier to join
  // cycles; long ones can be lighter.
  Cost toll = 1;
  // Multiplies `per_cycle`, and the number of a cycle's arcs that paths are grown from.
  std::uint64_t care = 1;
};

class Patcher {
 public:
  // `weights` ranks the arcs: reduced costs do best. All three must outlive the patcher.
  Patcher(const Graph& graph, const InArcs& in_arcs, std::span<const Cost> weights);

  // Whether the cover became a tour before the effort was spent or `stop` held.
  bool Join(Cover& cover, PatchEffort effort, Random& random, StopCheck stop);

 private:
  struct Patch {
    std::vector<Link> links;
    int cycles_added = std::numeric_limits<int>::max();  // -1 stands for any fall.
    Cost weight = kInfiniteCost;
    bool joins() const { return cycles_added < 0; }
  };
  // An arc of the cycle, by its tail, and the least that replacing it by a way out would add.
  struct Exit {
    Cost weight;
    Node tail;
  };

  void FindPatch(const Cover& cover, Node cycle, const PatchEffort& effort, Random& random,
                 StopCheck stop);
  void TradeHeads(const Cover& cover, Node cycle);
  void GrowPaths(const Cover& cover, Node tail, std::uint64_t effort, std::uint64_t patience);
  void GrowForward(const Cover& cover, Node head);
  void GrowBackward(const Cover& cover, Node head);
  void Meet(const Cover& cover, Node before, Arc arc, Node after, Cost weight);

  const Graph& graph_;
  const InArcs& in_arcs_;
  std::span<const Cost> weights_;
  // Both searches name an arc of the cover by its head, and start from the arc into `root_`.
  Frontier forward_, backward_;
  Node root_ = kNoNode;
  Cost toll_ = 1;
  Patch best_;
  std::vector<Exit> exits_;
  std::vector<Link> links_;
  std::vector<std::uint64_t> linked_in_;  // For each tail, the last meeting that moved it.
  std::uint64_t meetings_ = 0;
  std::uint64_t work_ = 0;  // Arcs scanned.
};

}  // namespace arctour
