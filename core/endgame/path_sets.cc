#include "core/endgame/path_sets.h"

#include <algorithm>
#include <array>
#include <optional>
#include <span>

#include "core/endgame/layer.h"
#include "core/endgame/tallies.h"
#include "core/graph/random.h"

namespace arctour {
namespace {

// Making a set of paths takes about as long as scanning this many arcs, and planning for an arc
// this many.
constexpr std::uint64_t kSetWork = 8, kArcWork = 50;
// The share of the memory that goes to the sets' origins, of all steps.
constexpr double kOriginShare = 0.25;

// For a path's first and last slot. A node with no arcs has 0.
constexpr auto kPathHashes = [] {
  std::array<std::array<std::uint64_t, kSlots>, kSlots> hashes = {};
  Random random(1);
  for (std::size_t first = 0; first < kSlots; ++first) {
    for (std::uint64_t& hash : hashes[first]) hash = random.Next();
    hashes[first][first] = 0;
  }
  return hashes;
}();

// Fails if the arc would close a cycle that is no tour.
inline bool Connect(const Front::Choice& choice, Node to_join, PathSet& set) {
  auto& [lacks, mates] = set.ends;
  const Slot tail = choice.tail, head = choice.head;
  const Slot first = (lacks.in & Bit(tail)) != 0 ? tail : mates[tail];
  const Slot last = (lacks.out & Bit(head)) != 0 ? head : mates[head];
  lacks.out ^= Bit(tail);
  lacks.in ^= Bit(head);
  mates[tail] = mates[head] = 0;
  set.cost += choice.cost;
  set.excess += choice.excess;
  set.luck += choice.luck;
  if (first == head) {
    set.pairing = 0;
    return to_join == 0 && lacks.out == 0;
  }
  mates[first] = last;
  mates[last] = first;
  set.pairing ^= kPathHashes[first][tail] ^ kPathHashes[head][last] ^ kPathHashes[first][last];
  return true;
}

class Pass {
 public:
  Pass(const Front& front, const Tallies& tallies, Cost room, std::size_t most_bytes)
      : front_(front),
        tallies_(tallies),
        room_(room),
        most_origins_(kOriginShare * most_bytes / sizeof(Origin)),
        last_(tallies.size(), (1 - kOriginShare) * most_bytes / 2),
        next_(tallies.size(), (1 - kOriginShare) * most_bytes / 2),
        after_out_(tallies.size()),
        after_in_(tallies.size()) {
    origins_.reserve(most_origins_);
    last_.Clear(1);
    last_.Keep({}, after_in_.data());
  }

  // Returns whether it came to the end.
  bool Run(StopCheck stop) {
    for (step_ = 0; step_ < front_.steps.size() && !last_.sets().empty(); ++step_) {
      if (stop()) return false;
      next_.Clear(last_.sets().size());
      for (std::uint32_t i = 0; i < last_.sets().size() && !next_.overflowed(); ++i) Extend(i);
      if (next_.overflowed() || origins_.size() + next_.sets().size() > most_origins_) return false;
      first_origins_.push_back(origins_.size());
      for (const PathSet& set : next_.sets()) origins_.push_back(set.origin);
      std::swap(last_, next_);
    }
    return !last_.overflowed();  // Perhaps not even the empty set had room.
  }

  // After a whole run, the nodes of the cheapest in order, if there is one.
  std::vector<Node> Tour() {
    if (last_.sets().empty()) return {};
    std::vector<Node> next(front_.steps.size());
    std::uint32_t set = 0;
    for (std::size_t i = next.size(); i-- > 0;) {
      const Front::Step& step = front_.steps[i];
      const Origin origin = origins_[first_origins_[i] + set];
      if (origin.out != Origin::kNoChoice) next[step.node] = step.outs[origin.out].other;
      if (origin.in != Origin::kNoChoice) next[step.ins[origin.in].other] = step.node;
      set = origin.parent;
    }
    std::vector<Node> tour = {0};
    while (tour.size() < next.size()) tour.push_back(next[tour.back()]);
    return tour;
  }

  std::uint64_t sets_made() const { return sets_made_; }

 private:
  using Word = Tallies::Word;

  // Gives the step's node the arcs that it lacks, in every way. The set is used up.
  void Extend(std::uint32_t parent) {
    const Front::Step& step = front_.steps[step_];
    PathSet& set = last_.sets()[parent];
    Word* words = last_.WordsOf(parent);
    Lacks& lacks = set.ends.lacks;
    lacks = {lacks.out | step.joining, lacks.in | step.joining};
    set.origin = {parent};
    for (const auto [lack, excess] : step.deposits) {
      set.excess += ((lacks.out & lack.out) | (lacks.in & lack.in)) != 0 ? excess : 0;
    }
    tallies_.Open(step_, words);
    const Slots own = Bit(front_.stays[step.node].slot);
    std::span<const Front::Choice> ins;
    if ((lacks.in & own) != 0) {
      const auto open = [&](const Front::Choice& in) { return (lacks.out & Bit(in.tail)) != 0; };
      ins = {std::ranges::find_if(step.ins, open), step.ins.end()};
      if (ins.empty()) return;
    }
    if ((lacks.out & own) == 0) return ExtendInward(ins, set, words);
    // The arc in may pay back a deposit.
    const Cost room = room_ - set.excess - (ins.empty() ? 0 : ins.front().excess);
    for (const Front::Choice& out : step.outs) {
      if (out.excess > room) break;
      if ((lacks.in & Bit(out.head)) == 0) continue;
      PathSet longer = set;
      longer.origin.out = &out - step.outs.data();
      if (Take(out, longer, words, after_out_)) ExtendInward(ins, longer, after_out_.data());
    }
  }

  // By one of `ins`, unless there are none. The set is used up.
  void ExtendInward(std::span<const Front::Choice> ins, PathSet& set, Word* words) {
    if (ins.empty()) return Close(set, words);
    for (const Front::Choice& in : ins) {
      if (set.excess + in.excess > room_) break;
      if ((set.ends.lacks.out & Bit(in.tail)) == 0) continue;
      PathSet longer = set;
      longer.origin.in = &in - front_.steps[step_].ins.data();
      if (Take(in, longer, words, after_in_)) Close(longer, after_in_.data());
    }
  }

  bool Take(const Front::Choice& choice, PathSet& set, const Word* before,
            std::vector<Word>& after) const {
    if (!Connect(choice, front_.steps[step_].to_join, set)) return false;
    std::copy_n(before, after.size(), after.data());
    set.excess += tallies_.Take(choice.arc, after.data());
    return true;
  }

  void Close(PathSet& set, Word* words) {
    ++sets_made_;
    if (set.excess <= room_) set.excess += tallies_.Close(step_, set.ends, words);
    if (set.excess <= room_) next_.Keep(set, words);
  }

  const Front& front_;
  const Tallies& tallies_;
  Cost room_;
  std::size_t most_origins_;
  std::size_t step_ = 0;
  Layer last_, next_;                       // Before the step, and after it.
  std::vector<Word> after_out_, after_in_;  // Of the sets in the making.
  std::vector<Origin> origins_;
  std::vector<std::size_t> first_origins_;  // Of each step.
  std::uint64_t sets_made_ = 0;
};

}  // namespace

std::optional<std::vector<Node>> GrowPathSets(const Graph& graph, const Margins& margins,
                                              const Front& front, std::size_t most_bytes,
                                              std::uint64_t& work, StopCheck stop) {
  const Tallies tallies(graph, margins, front);
  Pass pass(front, tallies, margins.room, most_bytes - std::min(tallies.bytes(), most_bytes));
  const bool whole = pass.Run(stop);
  work += kArcWork * graph.arc_count() + kSetWork * pass.sets_made();
  if (!whole) return std::nullopt;
  return pass.Tour();
}

}  // namespace arctour
