#include "core/roads/elimination.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace arctour {
namespace {

// Contraction may scan half of all links for each search to come, for up to this many searches.
constexpr std::uint64_t kMostSearches = 4000;
// A node with more neighbours stays in the core, and so do they.
constexpr Node kMostNeighbours = 500;
// Between stops, a node with more neighbours would add more arcs to a search than it saves.
constexpr Node kFewNeighbours = 4;
// Contraction ends when shortcuts have swollen the rest of the graph to this many times the roads.
constexpr std::uint64_t kMostSwelling = 2;

// Each node's neighbours, side by side in one array. A row that outgrows its room moves to the end.
class Neighbours {
 public:
  explicit Neighbours(const Graph& roads) : rows_(roads.node_count()) {
    for (const Node head : roads.heads()) ++rows_[head].room;
    std::size_t end = 0;
    for (Node node = 0; node < rows_.size(); ++node) {
      rows_[node].room += roads.OutArcs(node).size();
      rows_[node].begin = std::exchange(end, end + rows_[node].room);
    }
    nodes_.reserve(2 * end);
    nodes_.resize(end);
  }

  // Good until the next Resize.
  std::span<Node> operator[](Node node) {
    return {nodes_.data() + rows_[node].begin, rows_[node].size};
  }

  std::span<Node> Resize(Node node, Node size) {
    Row& row = rows_[node];
    if (size > row.room) {
      const std::size_t begin = nodes_.size();
      nodes_.resize(begin + (row.room = 2 * size));
      std::ranges::copy((*this)[node], &nodes_[begin]);
      row.begin = begin;
    }
    row.size = size;
    return (*this)[node];
  }

  void Add(Node node, Node other) { Resize(node, rows_[node].size + 1).back() = other; }

 private:
  struct Row {
    std::size_t begin = 0;
    Node size = 0, room = 0;
  };

  std::vector<Row> rows_;
  std::vector<Node> nodes_;
};

class Eliminator {
 public:
  Eliminator(const Graph& roads, std::span<const Node> kept)
      : roads_(roads),
        rows_(roads),
        marks_(roads.node_count(), kNoNode),
        resting_until_(roads.node_count()) {
    for (const Node node : kept) resting_until_[node] = kKept;
  }

  // Nodes go in sweeps, those with the fewest neighbours first, and never two neighbours in one.
  std::optional<Elimination> Run(std::uint64_t searches, Node most_neighbours, StopCheck stop) {
    RareCheck stopped(stop);
    if (!Load(stopped)) return std::nullopt;
    std::vector<Node> left(roads_.node_count());
    std::iota(left.begin(), left.end(), 0);
    const std::uint64_t most_links = kMostSwelling * live_links_;
    const std::uint64_t most_work = std::min(searches, kMostSearches) * live_links_ / 2;
    const auto pays = [&] { return work_ <= most_work && live_links_ <= most_links; };
    Node most = 2;
    for (std::uint32_t sweep = 1; !left.empty() && most <= most_neighbours && pays(); ++sweep) {
      if (stop()) return std::nullopt;
      const std::size_t before = left.size();
      work_ += before;
      for (const Node node : left) {
        if (rows_[node].size() > most || resting_until_[node] >= sweep || IsByAHub(node)) continue;
        TakeOut(node, sweep);
        if (stopped()) return std::nullopt;
        if (!pays()) break;
      }
      std::erase_if(left, [&](Node node) { return resting_until_[node] == kForEver; });
      if (40 * (before - left.size()) <= left.size() / (1 + most / 4)) most += 1 + most / 16;
    }
    result_.first_in_core = result_.nodes.size();
    for (const Node node : left) Rank(node, rows_[node]);
    return std::move(result_);
  }

 private:
  static constexpr std::uint32_t kForEver = -1, kKept = -2;

  bool Load(RareCheck& stopped) {
    for (Node tail = 0; tail < roads_.node_count(); ++tail) {
      if (stopped()) return false;
      for (const Arc arc : roads_.OutArcs(tail)) {
        const Node head = roads_.head(arc);
        if (head < tail && roads_.Find(head, tail) != kNoArc) continue;
        rows_.Add(tail, head);
        rows_.Add(head, tail);
        live_links_ += 2;
      }
    }
    result_.neighbours.reserve(2 * live_links_);
    return true;
  }

  bool IsByAHub(Node node) {
    return std::ranges::any_of(rows_[node],
                               [&](Node near) { return rows_[near].size() > kMostNeighbours; });
  }

  // A neighbour that has no others than these goes along with it, since that adds no shortcut.
  void TakeOut(Node via, std::uint32_t sweep) {
    around_.assign(rows_[via].begin(), rows_[via].end());
    live_links_ -= around_.size();
    Rank(via, around_);
    marks_[via] = via;
    for (const Node near : around_) marks_[near] = via;
    for (std::size_t i = 0; i < around_.size();) {
      const Node near = around_[i];
      const std::span<Node> row = rows_[near];
      Node kept = 0;
      for (const Node far : row) {
        row[kept] = far;
        kept += marks_[far] != via ? 1 : 0;
      }
      live_links_ -= row.size() - kept;
      work_ += row.size();
      rows_.Resize(near, kept);
      if (kept > 0 || resting_until_[near] == kKept) {
        ++i;
      } else {
        around_[i] = around_.back();
        around_.pop_back();
        Rank(near, around_);
      }
    }
    for (std::size_t i = 0; const Node near : around_) {
      const Node others = around_.size() - 1;
      const std::span<Node> added = rows_.Resize(near, rows_[near].size() + others).last(others);
      std::copy_n(around_.begin(), others, added.begin());
      if (i < others) added[i++] = around_.back();
      live_links_ += others;
      resting_until_[near] = std::max(resting_until_[near], sweep);
    }
  }

  void Rank(Node node, std::span<const Node> around) {
    resting_until_[node] = kForEver;
    result_.nodes.push_back(node);
    result_.neighbours.insert(result_.neighbours.end(), around.begin(), around.end());
    result_.first.push_back(result_.neighbours.size());
    work_ += around.size() * around.size() / 2;  // Its shortcuts are yet to be priced.
  }

  const Graph& roads_;
  Neighbours rows_;
  Elimination result_;
  std::vector<Node> around_;  // Of the node that is being taken out.
  std::vector<Node> marks_;   // That node, for itself and those around it.
  // The last sweep that took out a neighbour of each node; kForEver once it has gone itself, and
  // kKept if it never goes.
  std::vector<std::uint32_t> resting_until_;
  std::uint64_t live_links_ = 0;  // In the rows of the nodes that are left.
  std::uint64_t work_ = 0;        // Links scanned.
};

}  // namespace

std::optional<Elimination> Eliminate(const Graph& roads, std::uint64_t searches, StopCheck stop) {
  return Eliminator(roads, {}).Run(searches, kMostNeighbours, stop);
}

std::optional<Elimination> EliminateBetween(const Graph& roads, std::span<const Node> stops,
                                            StopCheck stop) {
  return Eliminator(roads, stops).Run(kMostSearches, kFewNeighbours, stop);
}

}  // namespace arctour
