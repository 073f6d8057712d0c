// The sets of paths after a step. Of those with the same ends, it keeps only the cheapest.

#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <span>
#include <tuple>
#include <vector>

#include "core/endgame/front.h"
#include "core/endgame/tallies.h"
#include "core/graph/random.h"

namespace arctour {

// How a set came about: from which of the last layer's, and by which of the step's choices.
struct Origin {
  static constexpr std::uint8_t kNoChoice = kSlots;

  std::uint32_t parent = 0;
  std::uint8_t out = kNoChoice, in = kNoChoice;
};

struct PathSet {
  PathEnds ends;
  std::uint64_t pairing = 0;  // A hash of the paths' ends.
  Cost cost = 0, excess = 0;
  std::uint64_t luck = 0;
  Origin origin;
};

class Layer {
 public:
  using Word = Tallies::Word;

  // Each set has `stride` words for its tallies. Memory that is never written costs nothing, and
  // no vector holds two buffers as it grows.
  Layer(std::size_t stride, std::size_t most_bytes)
      : stride_(stride),
        most_sets_(most_bytes / (sizeof(PathSet) + stride * sizeof(Word) + kEntryBytes)) {
    sets_.reserve(most_sets_);
    words_.reserve(most_sets_ * stride);
  }

  std::span<PathSet> sets() { return sets_; }
  Word* WordsOf(std::size_t set) { return words_.data() + set * stride_; }
  // Whether a set was lost for want of memory.
  bool overflowed() const { return overflowed_; }

  void Clear(std::size_t expected_sets) {
    sets_.clear();
    table_.assign(std::bit_ceil(4 * expected_sets), 0);
  }

  void Keep(const PathSet& set, const Word* words) {
    std::uint32_t& entry = EntryFor(set);
    if (entry != 0) {
      PathSet& rival = sets_[entry - 1];
      if (std::tie(rival.cost, rival.luck) <= std::tie(set.cost, set.luck)) return;
      rival = set;
    } else if (sets_.size() < most_sets_) {
      sets_.push_back(set);
      entry = sets_.size();
      if (words_.size() < entry * stride_) words_.resize(entry * stride_);
    } else {
      overflowed_ = true;
      return;
    }
    std::copy_n(words, stride_, WordsOf(entry - 1));
    if (2 * sets_.size() < table_.size()) return;
    table_.assign(4 * table_.size(), 0);
    for (std::uint32_t i = 0; i < sets_.size(); ++i) EntryFor(sets_[i]) = i + 1;
  }

 private:
  static constexpr std::size_t kEntryBytes = 8 * sizeof(std::uint32_t);  // At the table's emptiest.

  std::uint32_t& EntryFor(const PathSet& set) {
    for (std::size_t at = set.pairing ^ Random(set.ends.lacks.out).Next();; ++at) {
      std::uint32_t& entry = table_[at & (table_.size() - 1)];
      if (entry == 0) return entry;
      const PathSet& other = sets_[entry - 1];
      if (other.pairing == set.pairing && other.ends == set.ends) return entry;
    }
  }

  std::size_t stride_, most_sets_;
  std::vector<PathSet> sets_;
  std::vector<Word> words_;
  std::vector<std::uint32_t> table_;  // One more than an index into `sets_`, or 0.
  bool overflowed_ = false;
};

}  // namespace arctour
