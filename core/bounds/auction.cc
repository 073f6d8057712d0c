#include "core/bounds/auction.h"

#include <algorithm>
#include <array>
#include <utility>

namespace arctour {
namespace {

// ε shrinks by this factor. More means fewer rounds, each with longer price wars.
constexpr Cost kShrink = 6;
// How many arcs are scanned between two looks at the clock.
constexpr std::size_t kArcsPerPoll = 1 << 16;
// If rows are longer than the first on average, each tail lists its best arcs, as many as the
// second. Prices only rise, so a row is scanned again only when the whole list has passed the rest.
constexpr Arc kLongRow = 100;
constexpr std::size_t kListed = 16;

class Bidding {
 public:
  Bidding(const Graph& graph, std::span<const Cost> costs, std::vector<Cost> prices)
      : graph_(graph),
        costs_(costs),
        result_{std::vector<Arc>(graph.node_count(), kNoArc), std::move(prices)},
        owner_(graph.node_count(), kNoNode) {
    const auto [least, most] = std::minmax_element(costs.begin(), costs.end());
    largest_margin_ = *most - *least;
    if (graph.arc_count() / graph.node_count() > kLongRow) lists_.resize(graph.node_count());
  }

  // Bids until every tail is within `step` of its best.
  bool Round(Cost step, StopCheck stop) {
    for (Node tail = 0; tail < graph_.node_count(); ++tail) {
      if (tail % (lists_.empty() ? 4096 : 64) == 0 && stop()) return false;
      const Arc own = result_.arcs[tail];
      if (own != kNoArc) {
        if (Value(own) <= BestTwo(tail).best + step) continue;
        owner_[graph_.head(own)] = kNoNode;
      }
      bidders_.push_back(tail);
    }
    std::size_t scanned = kArcsPerPoll;
    while (!bidders_.empty()) {
      std::size_t outbid = 0;
      for (const Node tail : bidders_) {
        scanned += graph_.OutArcs(tail).size();
        if (scanned >= kArcsPerPoll) {
          if (stop()) return false;
          scanned = 0;
        }
        const Node loser = Bid(tail, step);
        if (loser == kNoNode) continue;
        bidders_[outbid++] = loser;
        __builtin_prefetch(&costs_[graph_.OutArcs(loser).front()]);
        __builtin_prefetch(&graph_.heads()[graph_.OutArcs(loser).front()]);
      }
      bidders_.resize(outbid);
    }
    return true;
  }

  Assignment Result() && { return std::move(result_); }

 private:
  struct Choice {
    Arc arc = kNoArc;
    Cost best = kInfiniteCost, second = kInfiniteCost;

    void Offer(Arc other, Cost value) {
      second = std::min(second, std::max(best, value));
      arc = value < best ? other : arc;
      best = std::min(best, value);
    }
  };

  struct Listed {
    Cost cost;
    Node head;
    Arc arc;
  };
  struct List {
    std::array<Listed, kListed> arcs = {};
    Cost floor = -kInfiniteCost;  // No other arc has a lower value.
  };

  Cost Value(Arc arc) const { return costs_[arc] + result_.prices[graph_.head(arc)]; }

  [[gnu::always_inline]] Choice BestTwo(Node tail) {
    if (!lists_.empty() && graph_.OutArcs(tail).size() > kListed) return BestTwoListed(tail);
    Choice choice;
    for (const Arc arc : graph_.OutArcs(tail)) choice.Offer(arc, Value(arc));
    return choice;
  }

  // The second may be lower than the true one, which only makes for a smaller bid.
  [[gnu::noinline]] Choice BestTwoListed(Node tail) {
    const List& list = lists_[tail];
    const auto scan = [&] {
      Choice choice;
      for (const auto [cost, head, arc] : list.arcs) choice.Offer(arc, cost + result_.prices[head]);
      return choice;
    };
    Choice choice = scan();
    if (choice.best > list.floor) {
      MakeList(tail);
      choice = scan();
    }
    choice.second = std::min(choice.second, list.floor);
    return choice;
  }

  void MakeList(Node tail) {
    std::array<std::pair<Cost, Arc>, kListed> best;
    best.fill({kInfiniteCost, kNoArc});
    Cost floor = kInfiniteCost;
    for (const Arc arc : graph_.OutArcs(tail)) {
      const Cost value = Value(arc);
      if (value >= floor) continue;
      std::size_t place = kListed - 1;
      for (; place > 0 && best[place - 1].first > value; --place) best[place] = best[place - 1];
      best[place] = {value, arc};
      floor = best.back().first;
    }
    for (std::size_t i = 0; const auto& [value, arc] : best) {
      lists_[tail].arcs[i++] = {costs_[arc], graph_.head(arc), arc};
    }
    lists_[tail].floor = floor;
  }

  // Returns the tail that is outbid, if any.
  Node Bid(Node tail, Cost step) {
    const Choice choice = BestTwo(tail);
    const Node head = graph_.head(choice.arc);
    result_.prices[head] += std::max(step, std::min(choice.second - choice.best, largest_margin_));
    result_.arcs[tail] = choice.arc;
    return std::exchange(owner_[head], tail);
  }

  const Graph& graph_;
  std::span<const Cost> costs_;
  Assignment result_;
  std::vector<Node> owner_;    // Each head's tail, or kNoNode.
  std::vector<Node> bidders_;  // The tails with no head.
  std::vector<List> lists_;    // For each tail, if most rows are long.
  Cost largest_margin_;        // A tail with one arc would bid without limit.
};

}  // namespace

std::optional<Assignment> Auction(const Graph& graph, std::span<const Cost> costs,
                                  std::vector<Cost> prices, BidSteps steps, StopCheck stop) {
  Bidding bidding(graph, costs, std::move(prices));
  for (Cost step = steps.first;; step /= kShrink) {
    if (!bidding.Round(std::max(step, steps.last), stop)) return std::nullopt;
    if (step <= steps.last) return std::move(bidding).Result();
  }
}

}  // namespace arctour
