// Sets of stops as rows of bits.

#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "core/model/node.h"

namespace arctour::rules {

using Word = std::uint64_t;

inline bool Has(std::span<const Word> set, Node stop) { return set[stop / 64] >> stop % 64 & 1; }
inline void Put(std::span<Word> set, Node stop) { set[stop / 64] |= Word{1} << stop % 64; }
inline void Unite(std::span<Word> set, std::span<const Word> other) {
  for (std::size_t i = 0; i < set.size(); ++i) set[i] |= other[i];
}
inline Node Count(std::span<const Word> set) {
  Node count = 0;
  for (const Word word : set) count += std::popcount(word);
  return count;
}
inline bool Meet(std::span<const Word> set, std::span<const Word> other) {
  for (std::size_t i = 0; i < set.size(); ++i) {
    if ((set[i] & other[i]) != 0) return true;
  }
  return false;
}

// Calls `visit` for each stop of the set, in rising order.
template <typename Visitor>
void ForEachIn(std::span<const Word> set, Visitor visit) {
  for (std::size_t i = 0; i < set.size(); ++i) {
    for (Word bits = set[i]; bits != 0; bits &= bits - 1) {
      visit(static_cast<Node>(64 * i + std::countr_zero(bits)));
    }
  }
}

// One set for each stop.
class StopSets {
 public:
  explicit StopSets(Node stop_count = 0)
      : words_((stop_count + 63) / 64), bits_(words_ * stop_count) {}

  std::size_t words() const { return words_; }
  std::span<Word> operator[](Node stop) { return {&bits_[stop * words_], words_}; }
  std::span<const Word> operator[](Node stop) const { return {&bits_[stop * words_], words_}; }

 private:
  std::size_t words_;
  std::vector<Word> bits_;
};

}  // namespace arctour::rules
