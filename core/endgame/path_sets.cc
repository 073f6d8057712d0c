#include "core/endgame/path_sets.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <optional>
#include <tuple>

#include "core/endgame/tallies.h"
#include "core/graph/random.h"

namespace arctour {
namespace {

// Making a set of paths takes about as long as scanning this many arcs, and planning for an arc
// this many.
constexpr std::uint64_t kSetWork = 8, kArcWork = 50;
// The share of the memory that goes to the sets' origins, of all steps.
constexpr double kOriginShare = 0.25;

constexpr std::uint8_t kNoChoice = Front::kSlots;

// How a set came about: from which of the last step's, and by which of this step's choices.
struct Origin {
  std::uint32_t parent = 0;
  std::uint8_t out = kNoChoice, in = kNoChoice;
};

struct PathSet {
  Lacks lacks;
  std::array<Slot, Front::kSlots> mates = {};  // Of each end of a path, the other end; else 0.
  std::uint64_t pairing = 0;                   // A hash of the paths' ends.
  Cost cost = 0, excess = 0;
  std::uint64_t luck = 0;
  Origin origin;
};

// For a path's first and last slot. A node with no arcs has 0.
constexpr auto kPathHashes = [] {
  std::array<std::array<std::uint64_t, Front::kSlots>, Front::kSlots> hashes = {};
  Random random(1);
  for (std::size_t first = 0; first < Front::kSlots; ++first) {
    for (std::uint64_t& hash : hashes[first]) hash = random.Next();
    hashes[first][first] = 0;
  }
  return hashes;
}();

// Fails if the arc would close a cycle that is no tour.
inline bool Take(const Front::Choice& choice, bool all_joined, PathSet& set) {
  const Slot tail = choice.tail, head = choice.head;
  const Slot first = (set.lacks.in & Bit(tail)) != 0 ? tail : set.mates[tail];
  const Slot last = (set.lacks.out & Bit(head)) != 0 ? head : set.mates[head];
  set.lacks.out ^= Bit(tail);
  set.lacks.in ^= Bit(head);
  set.mates[tail] = set.mates[head] = 0;
  set.cost += choice.cost;
  set.excess += choice.excess;
  set.luck += choice.luck;
  if (first == head) {
    set.pairing = 0;
    return all_joined && set.lacks.out == 0;
  }
  set.mates[first] = last;
  set.mates[last] = first;
  set.pairing ^= kPathHashes[first][tail] ^ kPathHashes[head][last] ^ kPathHashes[first][last];
  return true;
}

class Pass {
 public:
  Pass(const Front& front, const Tallies& tallies, Cost room, std::size_t most_bytes)
      : front_(front),
        tallies_(tallies),
        room_(room),
        stride_(tallies.size() + 1),
        most_origins_(kOriginShare * most_bytes / sizeof(Origin)),
        most_sets_((1 - kOriginShare) * most_bytes /
                   (2 * (sizeof(PathSet) + stride_) + kEntryBytes)) {
    // Memory that is never written costs nothing, and no vector holds two buffers as it grows.
    for (auto* sets : {&sets_, &grown_}) sets->reserve(most_sets_ + 1);
    for (auto* credits : {&credits_, &new_credits_}) credits->reserve((most_sets_ + 1) * stride_);
    origins_.reserve(most_origins_);
    credits_.resize(stride_);
    if (tallies.first_excess() <= room) sets_.emplace_back().excess = tallies.first_excess();
  }

  // Returns whether it came to the end.
  bool Run(StopCheck stop) {
    for (std::size_t step = 0; step < front_.steps.size() && !sets_.empty(); ++step) {
      if (stop()) return false;
      Extend(front_.steps[step]);
      if (grown_.size() > most_sets_ || origins_.size() + grown_.size() > most_origins_)
        return false;
      Sift(step);
    }
    return true;
  }

  // After a whole run, the nodes of the cheapest in order, if there is one.
  std::vector<Node> Tour() const {
    if (sets_.empty()) return {};
    std::vector<Node> next(front_.steps.size());
    std::uint32_t set = 0;
    for (std::size_t i = next.size(); i-- > 0;) {
      const Front::Step& step = front_.steps[i];
      const Origin origin = origins_[first_origins_[i] + set];
      if (origin.out != kNoChoice) next[step.node] = step.outs[origin.out].other;
      if (origin.in != kNoChoice) next[step.ins[origin.in].other] = step.node;
      set = origin.parent;
    }
    std::vector<Node> tour = {0};
    while (tour.size() < next.size()) tour.push_back(next[tour.back()]);
    return tour;
  }

  std::uint64_t sets_made() const { return sets_made_; }

 private:
  static constexpr std::size_t kEntryBytes = 8 * sizeof(std::uint32_t);  // At the table's emptiest.

  // Gives the step's node the arcs that it lacks, in every way.
  void Extend(const Front::Step& step) {
    grown_.clear();
    table_.assign(std::bit_ceil(4 * sets_.size()), 0);
    const Slots own = Bit(front_.stays[step.node].slot);
    for (std::uint32_t i = 0; i < sets_.size() && grown_.size() <= most_sets_; ++i) {
      PathSet& set = sets_[i];
      set.lacks = {set.lacks.out | step.joining, set.lacks.in | step.joining};
      set.origin = {i};
      if ((set.lacks.out & own) == 0) {
        ExtendInward(step, own, set);
        continue;
      }
      for (const Front::Choice& choice : step.outs) {
        if (set.excess + choice.excess > room_) break;
        if ((set.lacks.in & Bit(choice.head)) == 0) continue;
        PathSet longer = set;
        longer.origin.out = &choice - step.outs.data();
        if (Take(choice, step.all_joined, longer)) ExtendInward(step, own, longer);
      }
    }
  }

  void ExtendInward(const Front::Step& step, Slots own, const PathSet& set) {
    if ((set.lacks.in & ~own & step.last_chance.in) != 0) return;
    const Slots stranded = set.lacks.out & step.last_chance.out;
    if ((set.lacks.in & own) == 0) {
      if (stranded == 0) Keep(set);
      return;
    }
    for (const Front::Choice& choice : step.ins) {
      if (set.excess + choice.excess > room_) break;
      if ((set.lacks.out & Bit(choice.tail)) == 0 || (stranded & ~Bit(choice.tail)) != 0) continue;
      PathSet longer = set;
      longer.origin.in = &choice - step.ins.data();
      if (Take(choice, step.all_joined, longer)) Keep(longer);
    }
  }

  // Of the sets with the same ends, only the cheapest stays.
  void Keep(const PathSet& set) {
    ++sets_made_;
    std::uint32_t& entry = EntryFor(set);
    if (entry != 0) {
      PathSet& rival = grown_[entry - 1];
      if (std::tie(set.cost, set.luck) < std::tie(rival.cost, rival.luck)) rival = set;
      return;
    }
    if (grown_.size() > most_sets_) return;
    grown_.push_back(set);
    entry = grown_.size();
    if (2 * grown_.size() < table_.size()) return;
    table_.assign(4 * table_.size(), 0);
    for (std::uint32_t i = 0; i < grown_.size(); ++i) EntryFor(grown_[i]) = i + 1;
  }

  std::uint32_t& EntryFor(const PathSet& set) {
    for (std::size_t at = set.pairing ^ Random(set.lacks.out).Next();; ++at) {
      std::uint32_t& entry = table_[at & (table_.size() - 1)];
      if (entry == 0) return entry;
      const PathSet& other = grown_[entry - 1];
      if (other.pairing == set.pairing && other.lacks == set.lacks && other.mates == set.mates)
        return entry;
    }
  }

  // Charges the new sets for their cuts, and goes on with those that stay within the room.
  void Sift(std::size_t index) {
    const Front::Step& step = front_.steps[index];
    new_credits_.resize(std::max(new_credits_.size(), grown_.size() * stride_));
    first_origins_.push_back(origins_.size());
    sets_.clear();
    for (PathSet& set : grown_) {
      const auto [parent, out, in] = set.origin;
      const std::array arcs = {out == kNoChoice ? kNoArc : step.outs[out].arc,
                               in == kNoChoice ? kNoArc : step.ins[in].arc};
      Tallies::Credit* credits = &new_credits_[sets_.size() * stride_];
      std::memcpy(credits, &credits_[parent * stride_], stride_);
      set.excess += tallies_.Charge(index, arcs, set.lacks, room_ - set.excess, credits);
      if (set.excess > room_) continue;
      origins_.push_back(set.origin);
      sets_.push_back(set);
    }
    credits_.swap(new_credits_);
  }

  const Front& front_;
  const Tallies& tallies_;
  Cost room_;
  std::size_t stride_, most_origins_, most_sets_;
  std::vector<PathSet> sets_, grown_;                   // Before the step at hand, and after it.
  std::vector<Tallies::Credit> credits_, new_credits_;  // `stride_` for each of those.
  std::vector<std::uint32_t> table_;  // One more than an index into `grown_`, or 0.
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
