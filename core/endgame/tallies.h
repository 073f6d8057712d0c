// Charges a set of paths for the cuts' exits as early as it can.
//
// Each border has a count that every tour with these paths must reach: at first its least, such as
// one exit for any set. The exits and the entries that the count foresees are the border's credits.
// An arc that crosses with no credit left raises the count, and so the sum of each cut that has the
// border. A cut's credit is what that sum lacks of the cut's exits; beyond it, the price is due.

#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/endgame/front.h"
#include "core/endgame/margins.h"

namespace arctour {

class Tallies {
 public:
  using Credit = std::uint8_t;

  // The margins must outlive this.
  Tallies(const Graph& graph, const Margins& margins, const Front& front);

  // The credits that a set of paths holds: those of the borders and cuts that are partly decided.
  std::size_t size() const { return size_; }
  // About what this holds itself.
  std::size_t bytes() const;
  // What every tour pays.
  Cost first_excess() const { return first_excess_; }

  // Updates the credits for a step that took these arcs, or kNoArc, and left the front with these
  // lacks. Returns what is due, or anything more than `room`.
  Cost Charge(std::size_t step, std::span<const Arc, 2> arcs, Lacks lacks, Cost room,
              Credit* credits) const;

 private:
  using Index = std::uint32_t;   // Of a tally.
  using Offset = std::uint32_t;  // Into the credits.
  // The steps from the first arc across a border to the last; by default, none.
  struct Life {
    Node first = kNoNode, last = 0;
    bool empty() const { return first > last; }
    void Include(Life other);
  };
  struct Share {
    Offset credit;  // The cut's.
    Cost price;
  };
  struct Tally {
    const Border* border;
    int count;  // At first.
    Life life = {};
    Offset exits = 0;                // Even. The credit for entries follows it.
    Cost price = 0;                  // Of its cuts that never have a credit.
    std::vector<Share> shares = {};  // In the others.
  };
  struct Crossing {
    Offset credit;
    Index tally;
  };
  // A set that has nodes left, but no end of a path, must be entered and left once more.
  struct Revisit {
    Slots inside;
    Offset exits;
    Index tally;
    bool beyond_front;  // Whether some of its nodes have not joined yet.
  };
  struct Duties {
    std::vector<std::pair<Offset, Credit>> grants;
    std::vector<Revisit> revisits;
    std::vector<Offset> settled;  // Of the borders whose credits must be used up after it.
  };

  // Returns the tallies of each toll's borders. Equal borders share one.
  std::vector<std::vector<Index>> ListBorders(std::span<const Toll> tolls, Node node_count);
  void FindCrossings(const Graph& graph, const Front& front);
  // Gives each life `width` credits that no other has meanwhile, and returns where they start.
  std::vector<Offset> Allot(std::span<const Life> lives, Offset width);
  void GrantToBorders();
  void GrantToCuts(std::span<const Toll> tolls, std::span<const std::vector<Index>> parts);
  void PlanRevisits(const Front& front);
  Cost Raise(Index tally, Credit* credits) const;

  std::vector<Tally> tallies_;
  std::vector<std::vector<Crossing>> crossings_;  // Of each arc.
  std::vector<Duties> duties_;                    // Of each step.
  Offset size_ = 0;
  Cost first_excess_ = 0;
};

}  // namespace arctour
