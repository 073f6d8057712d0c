// Charges a set of paths for the cuts that have a parity (cuts/cut.h), which takes one bit for
// each. An odd arc flips the bit, and so does a further exit from one of the cut's sets. The price
// is due at every second flip. That is far sooner than a sum over the cut's borders would show it.

#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "core/endgame/margins.h"
#include "core/graph/graph.h"

namespace arctour {

class Parities {
 public:
  using Word = std::uint64_t;

  // Leaves out the tolls that have no parity.
  Parities(const Graph& graph, std::span<const Toll> tolls);

  // The words that hold the bits, which are 0 at first.
  std::size_t size() const { return size_; }
  // Of all the cuts: each once, with its nodes in rising order.
  const std::vector<NodeSet>& sets() const { return sets_; }
  std::size_t bytes() const { return sizeof(Word) * (by_arc_.size() + by_set_.size()); }

  // These return what is due.
  Cost Take(Arc arc, Word* bits) const { return Flip(by_arc_.data() + arc * size_, bits); }
  Cost ExitAgain(std::size_t set, Word* bits) const {
    return Flip(by_set_.data() + set * size_, bits);
  }

 private:
  static constexpr std::size_t kWordBits = 64;

  Cost Flip(const Word* flips, Word* bits) const {
    Cost due = 0;
    for (std::size_t i = 0; i < size_; ++i) {
      for (Word second = bits[i] & flips[i]; second != 0; second &= second - 1) {
        due += prices_[i * kWordBits + std::countr_zero(second)];
      }
      bits[i] ^= flips[i];
    }
    return due;
  }
  void FlipArcsWithinSets(const Graph& graph);

  std::size_t size_;
  std::vector<Cost> prices_;  // Of each bit.
  std::vector<NodeSet> sets_;
  std::vector<Word> by_arc_, by_set_;  // For each, the bits that it flips.
};

}  // namespace arctour
