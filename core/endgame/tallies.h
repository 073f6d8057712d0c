// Charges a set of paths for the cuts' exits as early as it can.
//
// Each border has a count that every tour with these paths must reach: at first the cut's own, such
// as one exit for any set. The exits and the entries that the count foresees are the border's
// credits. An arc that crosses with no credit left raises the count, and the price is due. A cut of
// several borders is charged by its parity (parities.h), and without one goes free.

#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "core/endgame/front.h"
#include "core/endgame/margins.h"
#include "core/endgame/parities.h"

namespace arctour {

class Tallies {
 public:
  using Word = Parities::Word;

  Tallies(const Graph& graph, const Margins& margins, const Front& front);

  // The words that a set of paths holds, which are 0 at first: the parities, and then the credits
  // of the borders that are partly decided.
  std::size_t size() const {
    return parities_.size() + (credit_count_ + sizeof(Word) - 1) / sizeof(Word);
  }
  // About what this holds itself.
  std::size_t bytes() const;

  // For a set of paths, a step opens, takes up to two arcs, and closes with the ends that they
  // leave. The last two return what is due.
  void Open(std::size_t step, Word* words) const;
  Cost Take(Arc arc, Word* words) const;
  Cost Close(std::size_t step, const PathEnds& ends, Word* words) const;

 private:
  using Credit = std::uint8_t;
  using Index = std::uint32_t;   // Of a tally. The first are those of the parities' sets.
  using Offset = std::uint32_t;  // Into the credits.
  struct Tally {
    Border border;
    int count = 1;  // At first.
    bool at_most = false;
    Cost price = 0;
    Node first = kNoNode, last = 0;  // The steps that decide its arcs.
    Offset exits = 0;                // Even. The credit for entries follows it.

    bool has_arcs() const { return first != kNoNode; }
  };
  struct Crossing {
    Offset credit;
    Index tally;
  };
  // If a set and the rest both have nodes left, and no path runs from one to the other, the set
  // must be entered and left once more. That raises the count if no credit is left.
  struct Revisit {
    Slots inside;
    Offset exits;
    Index tally;
    bool more_inside, more_outside;  // Whether nodes have yet to join the front.
  };
  struct Duties {
    std::vector<std::pair<Offset, Credit>> grants;
    std::vector<Revisit> revisits;
    std::vector<Offset> settled;  // Of the borders whose credits must be used up after it.
  };

  void ListBorders(std::span<const Toll> tolls, Node node_count);
  void FindCrossings(const Graph& graph, const Front& front);
  // Gives each border two credits that no other has meanwhile.
  void Grant();
  void PlanRevisits(const Front& front);
  Credit* CreditsOf(Word* words) const {
    return reinterpret_cast<Credit*>(words + parities_.size());
  }
  Cost Raise(Index tally, Word* words) const;

  Cost room_;
  Parities parities_;
  std::vector<Tally> tallies_;
  std::vector<std::vector<Crossing>> crossings_;  // Of each arc.
  std::vector<Duties> duties_;                    // Of each step.
  Offset credit_count_ = 0;
};

}  // namespace arctour
