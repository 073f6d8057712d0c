#include "core/cuts/parity_cuts.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <map>
#include <numeric>
#include <utility>

namespace arctour {
namespace {

// A sum that weighs more than this gives a cut that is hardly broken.
constexpr double kHeaviestSum = 0.95;
// The weight that a set has even with no slack, for each node: cuts of few, small sets are
// stronger.
constexpr double kSetToll = 0.01;
// How far chance may move a term up or down the order of elimination, as a share of its weight.
constexpr double kNoise = 1.5;

// A sum of rules, modulo 2. Its bits are the terms (arcs and sets) in the order of their
// elimination, the rules of nodes that went into it (out, then in), and last the limit.
class Sums {
 public:
  Sums(std::size_t count, std::size_t bits)
      : words_((bits + 255) / 256 * 4), all_(count * words_) {}

  std::size_t size() const { return all_.size() / words_; }
  bool Has(std::size_t sum, std::size_t bit) const { return (Word(sum, bit) >> bit % 64 & 1) != 0; }
  // The word that holds this bit.
  std::uint64_t Word(std::size_t sum, std::size_t bit) const {
    return all_[sum * words_ + bit / 64];
  }
  void Flip(std::size_t sum, std::size_t bit) {
    all_[sum * words_ + bit / 64] ^= std::uint64_t{1} << bit % 64;
  }
  void Add(std::size_t sum, std::size_t other) {
    std::uint64_t* __restrict to = &all_[sum * words_];
    const std::uint64_t* __restrict from = &all_[other * words_];
    for (std::size_t word = 0, words = words_; word < words; word += 4) {
#pragma GCC unroll 4
      for (std::size_t i = 0; i < 4; ++i) to[word + i] ^= from[word + i];
    }
  }
  // Of the terms, or some weight beyond `limit`.
  double Weight(std::size_t sum, std::span<const double> weights, double limit) const {
    double weight = 0;
    for (std::size_t word = 0; 64 * word < weights.size() && weight < limit; ++word) {
      for (std::uint64_t bits = all_[sum * words_ + word]; bits != 0; bits &= bits - 1) {
        const std::size_t bit = 64 * word + std::countr_zero(bits);
        if (bit < weights.size()) weight += weights[bit];
      }
    }
    return weight;
  }

 private:
  std::size_t words_;
  std::vector<std::uint64_t> all_;
};

// Lists the words that have a bit. Few do, so they are tested eight at a time.
std::span<const std::uint32_t> Holders(std::span<const std::uint64_t> words, std::size_t bit,
                                       std::span<std::uint32_t> listed) {
  std::size_t count = 0;
  for (std::size_t first = 0; first < words.size(); first += 8) {
    std::uint64_t any = 0;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < 8; ++i) any |= words[first + i];
    if ((any >> bit & 1) == 0) continue;
    for (std::size_t i = first; i < first + 8; ++i) {
      listed[count] = i;
      count += words[i] >> bit & 1;
    }
  }
  return listed.first(count);
}

// Halves the sum of the rules out of the `outs`, into the `ins`, and of the sets.
Cut Halve(std::vector<bool> outs, std::vector<bool> ins, std::span<const NodeSet* const> sets) {
  const Node n = outs.size();
  if (std::ranges::count(outs, true) + std::ranges::count(ins, true) > n) {
    outs.flip();  // All rules out add up to all rules in, so this is the same cut.
    ins.flip();
  }
  Border both;
  for (Node node = 0; node < n; ++node) {
    if (outs[node]) both.tails.push_back(node);
    if (ins[node]) both.other_inside.push_back(node);
  }
  std::size_t limit = both.tails.size() + both.other_inside.size();
  Cut cut;
  cut.parity = {both.tails, both.other_inside, {}};
  for (const NodeSet* set : sets) cut.parity->sets.push_back(*set);
  if (!both.tails.empty() && !both.other_inside.empty()) cut.borders.push_back(std::move(both));

  // Tails that lie in the same sets, and agree on the rule out, have the same heads.
  std::map<Node, std::vector<std::uint32_t>> sets_around;
  for (std::uint32_t set = 0; set < sets.size(); ++set) {
    limit += sets[set]->size() - 1;
    for (const Node node : *sets[set]) sets_around[node].push_back(set);
  }
  std::map<std::pair<bool, std::vector<std::uint32_t>>, NodeSet> alike;
  for (auto& [node, around] : sets_around) alike[{outs[node], std::move(around)}].push_back(node);
  std::vector<int> counts(n);
  for (const auto& [kind, tails] : alike) {
    const auto& [out, around] = kind;
    std::vector<NodeSet> levels;  // The heads that count once or more, twice or more, and so on.
    for (const std::uint32_t set : around) {
      for (const Node head : *sets[set]) {
        const int count = ++counts[head] + (out != ins[head] ? 1 : 0);
        if (count % 2 != 0 || (tails.size() == 1 && head == tails.front())) continue;
        levels.resize(std::max<std::size_t>(levels.size(), count / 2));
        levels[count / 2 - 1].push_back(head);
      }
    }
    for (const std::uint32_t set : around) {
      for (const Node head : *sets[set]) counts[head] = 0;
    }
    for (NodeSet& heads : levels) cut.borders.push_back({tails, std::move(heads)});
  }
  cut.exits = -static_cast<int>(limit / 2);
  for (const Border& border : cut.borders) cut.exits += static_cast<int>(border.tails.size());
  return cut;
}

class Elimination {
 public:
  Elimination(const Flow& flow, std::span<const NodeSet> sets, Random& random)
      : n_(flow.node_count()),
        arc_count_(flow.arcs().size()),
        sets_(sets),
        terms_(arc_count_ + sets.size()),
        limit_bit_(terms_ + 2 * n_),
        sums_(2 * n_ + sets.size(), limit_bit_ + 1) {
    for (std::size_t rule = 0; rule < 2 * n_; ++rule) {
      sums_.Flip(rule, terms_ + rule);
      sums_.Flip(rule, limit_bit_);
    }
    std::vector<std::pair<std::size_t, std::size_t>> entries;  // A rule, and a term that it has.
    std::vector<double> weights;
    for (const auto [tail, head, weight] : flow.arcs()) {
      entries.emplace_back(tail, weights.size());
      entries.emplace_back(n_ + head, weights.size());
      weights.push_back(weight);
    }
    std::vector<std::size_t> last_rule(n_);
    for (std::size_t rule = 2 * n_; const NodeSet& set : sets) {
      for (const Node node : set) last_rule[node] = rule;
      double slack = static_cast<double>(set.size() - 1);
      for (const Node tail : set) {
        for (const Arc arc : flow.OutArcs(tail)) {
          if (last_rule[flow.arcs()[arc].other] != rule) continue;
          entries.emplace_back(rule, arc);
          slack -= weights[arc];
        }
      }
      if (set.size() % 2 == 0) sums_.Flip(rule, limit_bit_);
      entries.emplace_back(rule++, weights.size());
      weights.push_back(std::max(slack, 0.0) + kSetToll * std::sqrt(set.size()));
    }
    OrderTerms(weights, random);
    for (const auto& [rule, term] : entries) sums_.Flip(rule, bits_[term]);
  }

  // Leaves each of the heaviest terms in one sum only.
  void Eliminate() {
    std::vector<bool> spent(sums_.size());
    // Each sum's word of the terms at hand, close together in memory.
    std::vector<std::uint64_t> words((sums_.size() + 7) / 8 * 8);
    std::vector<std::uint32_t> listed(words.size());
    for (std::size_t term = 0; term < terms_; ++term) {
      if (term % 64 == 0) {
        for (std::size_t sum = 0; sum < sums_.size(); ++sum) words[sum] = sums_.Word(sum, term);
      }
      const std::span holders = Holders(words, term % 64, listed);
      const auto pivot =
          std::ranges::find_if(holders, [&](std::size_t sum) { return !spent[sum]; });
      if (pivot == holders.end()) continue;
      spent[*pivot] = true;
      for (const std::size_t sum : holders) {
        if (sum == *pivot) continue;
        sums_.Add(sum, *pivot);
        words[sum] ^= words[*pivot];
      }
    }
  }

  std::vector<Cut> LightestCuts(std::size_t most) const {
    std::vector<std::pair<double, std::size_t>> light;
    for (std::size_t sum = 0; sum < sums_.size(); ++sum) {
      if (!sums_.Has(sum, limit_bit_)) continue;
      const double weight = sums_.Weight(sum, weights_, kHeaviestSum);
      if (weight < kHeaviestSum) light.emplace_back(weight, sum);
    }
    std::ranges::sort(light);
    light.resize(std::min(light.size(), most));
    std::vector<Cut> cuts;
    for (const auto& [weight, sum] : light) {
      std::vector<bool> outs(n_), ins(n_);
      for (std::size_t node = 0; node < n_; ++node) {
        outs[node] = sums_.Has(sum, terms_ + node);
        ins[node] = sums_.Has(sum, terms_ + n_ + node);
      }
      std::vector<const NodeSet*> sets;
      for (std::size_t set = 0; set < sets_.size(); ++set) {
        if (sums_.Has(sum, bits_[arc_count_ + set])) sets.push_back(&sets_[set]);
      }
      cuts.push_back(Halve(std::move(outs), std::move(ins), sets));
    }
    return cuts;
  }

 private:
  void OrderTerms(std::span<const double> weights, Random& random) {
    std::vector<std::pair<double, std::size_t>> order;
    order.reserve(terms_);
    for (std::size_t term = 0; term < terms_; ++term) {
      order.emplace_back(-weights[term] * (1 + kNoise * random.Fraction()), term);
    }
    std::ranges::sort(order);
    bits_.resize(terms_);
    for (const auto& [rank, term] : order) {
      bits_[term] = weights_.size();
      weights_.push_back(weights[term]);
    }
  }

  std::size_t n_, arc_count_;
  std::span<const NodeSet> sets_;
  std::size_t terms_, limit_bit_;
  Sums sums_;
  std::vector<std::size_t> bits_;  // Of each arc, and then of each set.
  std::vector<double> weights_;    // Of each term's bit: an arc's flow, or a set's slack.
};

}  // namespace

std::vector<Cut> FindParityCuts(const Flow& flow, std::span<const NodeSet> sets, std::size_t most,
                                Random& random) {
  Elimination elimination(flow, sets, random);
  elimination.Eliminate();
  return elimination.LightestCuts(most);
}

}  // namespace arctour
