#include "core/roads/contraction.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <span>
#include <utility>

#include "core/graph/frontier.h"

namespace arctour {
namespace {

// With fewer searches to come, or more arcs a node, even setting out to contract is a loss.
constexpr std::uint64_t kFewestSearches = 16, kMostArcsPerNode = 8;
// Contracting a road network takes some hundred searches' work; no graph gets more than this.
constexpr std::uint64_t kMostSearches = 4000;
// A node with more pairs of an arc in and an arc out stays in the core.
constexpr std::size_t kMostPairs = 3000;
// The arcs scanned in looking for a way round a node. Fewer are quicker, but add idle shortcuts.
constexpr std::uint64_t kWitnessEffort = 1000;
// A node goes back into the queue only if it has fallen further behind than this.
constexpr std::int64_t kImportanceSlack = 2;
// Contraction ends when shortcuts have swollen the rest of the graph by this factor.
constexpr double kMostSwelling = 1.3;

struct Link {
  Node other;
  Node via;
  Cost cost;
};
using Links = std::vector<Link>;

// Packs each node's links into a graph's row, and frees them.
Graph Pack(std::vector<Links>& rows, std::vector<Node>& vias) {
  std::vector<Arc> first = {0};
  std::vector<Node> heads;
  std::vector<Cost> costs;
  for (Links& row : rows) {
    std::ranges::sort(row, {}, &Link::other);
    for (const Link& link : std::exchange(row, {})) {
      heads.push_back(link.other);
      costs.push_back(link.cost);
      vias.push_back(link.via);
    }
    first.push_back(static_cast<Arc>(heads.size()));
  }
  return {std::move(first), std::move(heads), std::move(costs)};
}

class Contractor {
 public:
  explicit Contractor(const Graph& roads)
      : out_(roads.node_count()),
        in_(roads.node_count()),
        depth_(roads.node_count()),
        needed_(roads.node_count(), -1),
        frontier_(roads.node_count()),
        live_arcs_(roads.arc_count()) {}

  bool Load(const Graph& roads, StopCheck stop) {
    RareCheck stopped(stop);
    for (Node tail = 0; tail < roads.node_count(); ++tail) {
      if (stopped()) return false;
      out_[tail].reserve(roads.OutArcs(tail).size());
      for (const Arc arc : roads.OutArcs(tail)) {
        out_[tail].push_back({roads.head(arc), kNoNode, roads.cost(arc)});
        in_[roads.head(arc)].push_back({tail, kNoNode, roads.cost(arc)});
      }
    }
    return true;
  }

  std::optional<Hierarchy> Run(std::uint64_t searches, StopCheck stop) {
    // Importance is brought up to date only as a node comes to the front.
    using Entry = std::pair<std::int64_t, Node>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    for (Node node = 0; node < out_.size(); ++node) {
      queue.emplace(Importance(node, Pairs(node) / 2), node);
    }
    Hierarchy hierarchy;
    const std::uint64_t all_arcs = live_arcs_;
    std::uint64_t fewest_arcs = live_arcs_;
    while (!queue.empty() &&
           work_ <= std::min(4 * searches * live_arcs_, kMostSearches * all_arcs) &&
           static_cast<double>(live_arcs_) <= kMostSwelling * static_cast<double>(fewest_arcs)) {
      if (stop()) return std::nullopt;
      const Node node = queue.top().second;
      queue.pop();
      const bool crowded = Pairs(node) > kMostPairs;
      if (!crowded) FindShortcuts(node);
      const std::int64_t importance = Importance(node, crowded ? Pairs(node) : shortcuts_.size());
      if (!queue.empty() && importance > queue.top().first + kImportanceSlack) {
        queue.emplace(importance, node);
      } else if (!crowded) {
        TakeOut(node);
        hierarchy.order.push_back(node);
        fewest_arcs = std::min(fewest_arcs, live_arcs_);
      }
    }
    std::vector<Links> down(in_.size());
    for (const Node node : hierarchy.order) down[node] = std::move(in_[node]);
    hierarchy.up = Pack(out_, hierarchy.up_via);
    hierarchy.down = Pack(down, hierarchy.down_via);
    hierarchy.core_arc_count = static_cast<Arc>(live_arcs_);
    return hierarchy;
  }

 private:
  struct Shortcut {
    Node tail, head;
    Cost cost;
  };

  std::size_t Pairs(Node node) const { return in_[node].size() * out_[node].size(); }

  // Low for a node that leaves few arcs behind, and has few contracted nodes below it.
  std::int64_t Importance(Node node, std::size_t shortcuts) const {
    const std::size_t arcs = in_[node].size() + out_[node].size();
    return static_cast<std::int64_t>(16 * shortcuts / (arcs + 1)) + depth_[node];
  }

  void FindShortcuts(Node via) {
    shortcuts_.clear();
    for (const Link& in : in_[via]) {
      Cost farthest = -1;
      std::size_t open = 0;
      for (const Link& out : out_[via]) {
        if (out.other == in.other) continue;
        farthest = std::max(farthest, needed_[out.other] = in.cost + out.cost);
        ++open;
      }
      SearchRound(via, in.other, farthest, open);
      for (const Link& out : out_[via]) {
        const Cost cost = std::exchange(needed_[out.other], -1);
        if (cost >= 0) shortcuts_.push_back({in.other, out.other, cost});
      }
    }
  }

  // Strikes from `needed_` the heads that `source` reaches as cheaply without `via`.
  void SearchRound(Node via, Node source, Cost farthest, std::size_t open) {
    frontier_.Clear();
    frontier_.Offer(source, {.distance = 0});
    const std::uint64_t last_work = work_ + kWitnessEffort;
    while (open > 0 && frontier_.nearest() <= farthest && work_ < last_work) {
      const Node tail = frontier_.Settle();
      const Cost so_far = frontier_[tail].distance;
      for (const Link& link : out_[tail]) {
        if (++work_ > last_work) break;
        const Cost distance = so_far + link.cost;
        if (link.other == via || distance > farthest) continue;
        frontier_.Offer(link.other, {.distance = distance});
        if (distance <= needed_[link.other]) {
          needed_[link.other] = -1;
          --open;
        }
      }
    }
  }

  // The node keeps its own links: they are its rows in the hierarchy.
  void TakeOut(Node node) {
    const auto unlink = [&](Node neighbour, Links& links) {
      *Find(links, node) = links.back();
      links.pop_back();
      depth_[neighbour] = std::max(depth_[neighbour], depth_[node] + 1);
      --live_arcs_;
    };
    for (const Link& link : in_[node]) unlink(link.other, out_[link.other]);
    for (const Link& link : out_[node]) unlink(link.other, in_[link.other]);
    for (const auto& [tail, head, cost] : shortcuts_) {
      const auto old = Find(out_[tail], head);
      if (old == out_[tail].end()) {
        out_[tail].push_back({head, node, cost});
        in_[head].push_back({tail, node, cost});
        ++live_arcs_;
      } else if (cost < old->cost) {
        *old = {head, node, cost};
        *Find(in_[head], tail) = {tail, node, cost};
      }
    }
  }

  Links::iterator Find(Links& links, Node other) {
    work_ += links.size() / 8;  // A plain scan is that much quicker than a search's.
    return std::ranges::find(links, other, &Link::other);
  }

  std::vector<Links> out_, in_;
  std::vector<std::uint32_t> depth_;  // The longest chain of contracted nodes below each node.
  std::vector<Cost> needed_;          // The cost of the shortcut to each head in question, else -1.
  std::vector<Shortcut> shortcuts_;   // That the node looked at last would need.
  Frontier frontier_;
  std::uint64_t live_arcs_;  // Between nodes not yet contracted.
  std::uint64_t work_ = 0;   // Arcs scanned.
};

}  // namespace

std::optional<Hierarchy> Contract(const Graph& roads, std::uint64_t searches, StopCheck stop) {
  if (searches >= kFewestSearches && roads.arc_count() <= kMostArcsPerNode * roads.node_count()) {
    Contractor contractor(roads);
    return contractor.Load(roads, stop) ? contractor.Run(searches, stop) : std::nullopt;
  }
  Hierarchy flat;
  flat.up = roads;
  flat.down = Graph(roads.node_count(), {}, {}, {});
  flat.core_arc_count = roads.arc_count();
  return flat;
}

}  // namespace arctour
