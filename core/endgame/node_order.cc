#include "core/endgame/node_order.h"

#include <algorithm>
#include <cmath>
#include <span>
#include <utility>

#include "absl/container/flat_hash_set.h"
#include "core/endgame/front.h"
#include "core/graph/random.h"

namespace arctour {
namespace {

// An arc is e times less likely for each such share of the room that its excess takes.
constexpr double kExcessScale = 0.12;
constexpr int kBalancingSweeps = 3;
// A node at the front adds this much doubt, and the root of the likelihood of its decided arcs. The
// logarithm of the sets of paths rises this much for each unit of doubt, and falls this much from
// the first step to the last, as their room is used up.
constexpr float kLeastDoubt = 0.06F, kGrowth = 0.6F, kShrinkage = 2;
// A beginning is ranked by its sets so far, and by this many more steps like its last.
constexpr float kStepsAhead = 10;
// A node is not taken next if it has less than this share of the strongest ties at the front.
constexpr float kWeakTies = 0.15F;

struct Link {
  Node other;
  float likelihood;  // That a tour takes it, either way.
};

// They add up to about 1 out of each node, and into each.
std::vector<double> Likelihoods(const Graph& graph, const Margins& margins) {
  const double unit = kExcessScale * static_cast<double>(margins.room + 1);
  std::vector<double> flows(graph.arc_count());
  std::ranges::transform(margins.excess, flows.begin(), [&](Cost excess) {
    return std::exp(-static_cast<double>(excess) / unit);
  });
  for (int sweep = 0; sweep < kBalancingSweeps; ++sweep) {
    std::vector<double> in(graph.node_count());
    for (Arc arc = 0; arc < flows.size(); ++arc) in[graph.head(arc)] += flows[arc];
    for (Node tail = 0; tail < graph.node_count(); ++tail) {
      double out = 0;
      for (const Arc arc : graph.OutArcs(tail)) out += flows[arc] /= in[graph.head(arc)];
      for (const Arc arc : graph.OutArcs(tail)) flows[arc] /= out;
    }
  }
  return flows;
}

std::vector<std::vector<Link>> LinksOf(const Graph& graph, const Margins& margins) {
  const std::vector<double> flows = Likelihoods(graph, margins);
  std::vector<std::vector<Link>> links(graph.node_count());
  for (Node tail = 0; tail < graph.node_count(); ++tail) {
    for (const Arc arc : graph.OutArcs(tail)) {
      const Node head = graph.head(arc);
      const Arc back = graph.Find(head, tail);
      if (back != kNoArc && head < tail) continue;
      const auto both = static_cast<float>(flows[arc] + (back == kNoArc ? 0 : flows[back]));
      links[tail].push_back({head, both});
      links[head].push_back({tail, both});
    }
  }
  return links;
}

constexpr float kTaken = -1;

float DoubtAt(float ties) { return ties > 0 ? kLeastDoubt + std::sqrt(ties) : 0; }

// A beginning of the order, as its last node and what came before.
struct Sequel {
  std::uint32_t parent = 0;
  Node node = kNoNode;
  float doubt = 0, sets = 0, rank = 0;
};

struct Beginning {
  Sequel last;
  std::vector<float> ties;  // Of each node: the likelihood of its links to those taken, or kTaken.
  std::vector<Node> front;
  std::uint64_t hash = 0;  // Of the nodes taken.

  void Take(const Sequel& sequel, std::span<const Link> links) {
    last = sequel;
    ties[sequel.node] = kTaken;
    std::erase(front, sequel.node);
    for (const auto [other, likelihood] : links) {
      if (ties[other] == kTaken) continue;
      if (ties[other] == 0) front.push_back(other);
      ties[other] += likelihood;
    }
  }
};

class OrderBeam {
 public:
  OrderBeam(const Graph& graph, const Margins& margins, std::size_t width, std::uint64_t& work)
      : links_(LinksOf(graph, margins)), beam_(width), next_(width), work_(work) {
    beam_.front().ties.resize(graph.node_count());
  }

  std::vector<Node> Run(StopCheck stop) {
    while (chosen_.size() < links_.size()) {
      sequels_.clear();
      for (std::uint32_t i = 0; i < size_; ++i) ListSequels(i);
      if (sequels_.empty() || stop()) return {};
      KeepBest();
    }
    std::vector<Node> order(links_.size());
    for (std::size_t step = order.size(), i = 0; step-- > 0; i = chosen_[step][i].parent) {
      order[step] = chosen_[step][i].node;
    }
    return order;
  }

 private:
  void ListSequels(std::uint32_t parent) {
    const Beginning& one = beam_[parent];
    float strongest = 0;
    for (const Node node : one.front) strongest = std::max(strongest, one.ties[node]);
    for (const Node node : one.front) {
      if (one.ties[node] >= kWeakTies * strongest) AddSequel(parent, node);
    }
    for (Node node = 0; node < links_.size() && one.front.empty(); ++node) {
      if (one.ties[node] != kTaken) AddSequel(parent, node);
    }
  }

  void AddSequel(std::uint32_t parent, Node node) {
    const Beginning& one = beam_[parent];
    float doubt = one.last.doubt - DoubtAt(one.ties[node]);
    std::size_t slots = std::max<std::size_t>(one.front.size(), 1);
    for (const auto [other, likelihood] : links_[node]) {
      const float ties = one.ties[other];
      if (ties != kTaken) doubt += DoubtAt(ties + likelihood) - DoubtAt(ties);
      slots += ties == 0 ? 1 : 0;
    }
    work_ += links_[node].size();
    if (slots > kSlots) return;
    const float done = static_cast<float>(chosen_.size()) / static_cast<float>(links_.size());
    const float sets = std::exp(kGrowth * doubt - kShrinkage * done);
    sequels_.push_back(
        {parent, node, doubt, one.last.sets + sets, one.last.sets + kStepsAhead * sets});
  }

  // Of the beginnings that have taken the same nodes, only the best stays.
  void KeepBest() {
    const auto worse = [](const Sequel& a, const Sequel& b) { return a.rank > b.rank; };
    std::ranges::make_heap(sequels_, worse);
    std::vector<Sequel>& chosen = chosen_.emplace_back();
    seen_.clear();
    for (size_ = 0; !sequels_.empty() && size_ < next_.size(); sequels_.pop_back()) {
      std::ranges::pop_heap(sequels_, worse);
      const Sequel& sequel = sequels_.back();
      const std::uint64_t hash = beam_[sequel.parent].hash ^ Random(sequel.node).Next();
      if (!seen_.insert(hash).second) continue;
      chosen.push_back(sequel);
      Beginning& one = next_[size_++] = beam_[sequel.parent];
      one.hash = hash;
      one.Take(sequel, links_[sequel.node]);
    }
    beam_.swap(next_);
  }

  std::vector<std::vector<Link>> links_;
  std::vector<Beginning> beam_, next_;  // They keep their memory from step to step.
  std::size_t size_ = 1;                // Of the beam.
  std::vector<Sequel> sequels_;
  std::vector<std::vector<Sequel>> chosen_;  // At each step.
  absl::flat_hash_set<std::uint64_t> seen_;
  std::uint64_t& work_;
};

}  // namespace

std::vector<Node> NarrowOrder(const Graph& graph, const Margins& margins, std::size_t width,
                              std::uint64_t& work, StopCheck stop) {
  return OrderBeam(graph, margins, width, work).Run(stop);
}

}  // namespace arctour
