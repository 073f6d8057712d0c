#include "core/endgame/parities.h"

#include <algorithm>

#include "absl/container/flat_hash_map.h"

namespace arctour {

Parities::Parities(const Graph& graph, std::span<const Toll> tolls) {
  const std::size_t count =
      std::ranges::count_if(tolls, [](const Toll& toll) { return toll.cut->parity.has_value(); });
  size_ = (count + kWordBits - 1) / kWordBits;
  std::vector<Word> by_tail(graph.node_count() * size_), by_head = by_tail;
  absl::flat_hash_map<NodeSet, std::size_t> known;
  for (const auto& [cut, price] : tolls) {
    if (!cut->parity) continue;
    const auto flip = [&](std::vector<Word>& words, std::size_t line) {
      words[line * size_ + prices_.size() / kWordBits] ^= Word{1} << prices_.size() % kWordBits;
    };
    for (const Node tail : cut->parity->outs) flip(by_tail, tail);
    for (const Node head : cut->parity->ins) flip(by_head, head);
    for (NodeSet set : cut->parity->sets) {
      std::ranges::sort(set);
      const auto [entry, fresh] = known.try_emplace(set, sets_.size());
      if (fresh) sets_.push_back(std::move(set));
      by_set_.resize(sets_.size() * size_);
      flip(by_set_, entry->second);
    }
    prices_.push_back(price);
  }
  by_arc_.reserve(graph.arc_count() * size_);
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    for (const Arc arc : graph.OutArcs(tail)) {
      for (std::size_t i = 0; i < size_; ++i) {
        by_arc_.push_back(by_tail[tail * size_ + i] ^ by_head[graph.head(arc) * size_ + i]);
      }
    }
  }
  FlipArcsWithinSets(graph);
}

void Parities::FlipArcsWithinSets(const Graph& graph) {
  std::vector<std::size_t> last_set(graph.node_count(), sets_.size());
  for (std::size_t set = 0; set < sets_.size(); ++set) {
    for (const Node node : sets_[set]) last_set[node] = set;
    for (const Node tail : sets_[set]) {
      for (const Arc arc : graph.OutArcs(tail)) {
        if (last_set[graph.head(arc)] != set) continue;
        for (std::size_t i = 0; i < size_; ++i)
          by_arc_[arc * size_ + i] ^= by_set_[set * size_ + i];
      }
    }
  }
}

}  // namespace arctour
