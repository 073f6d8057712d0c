#include "core/routes/legs.h"

namespace arctour {
namespace {

// A good route's legs are short, and found quickly on the plain roads. When legs have taken this
// many searches of the whole network, as a poor warm start's do, a hierarchy pays.
constexpr std::uint64_t kPlainSearches = 50;
// A hierarchy is the quicker if at most one arc in this many is in its core.
constexpr Arc kSmallCore = 10;

}  // namespace

Legs::Leg Legs::Between(Node from, Node to, StopCheck stop) {
  if (const auto found = known_.find(std::pair(from, to)); found != known_.end()) {
    return found->second;
  }
  const std::vector<Node> path = FindPath(from, to, stop);
  return path.empty() ? Leg() : Keep(path);
}

Legs::Leg Legs::Keep(std::span<const Node> path) {
  Leg leg = {.units = 0, .begin = nodes_.size()};
  std::vector<double> own_costs;
  for (std::size_t i = 1; i < path.size(); ++i) {
    const Arc arc = roads_.graph.Find(path[i - 1], path[i]);
    leg.units += roads_.graph.cost(arc);
    own_costs.push_back(roads_.OwnCost(arc));
    nodes_.push_back(path[i]);
  }
  leg.own_cost = roads_.scale.exact() ? roads_.scale.ToCaller(leg.units) : SumOf(own_costs);
  leg.end = nodes_.size();
  return known_[std::pair(path.front(), path.back())] = leg;
}

const Hierarchy* Legs::Contracted(StopCheck stop) {
  if (!finder_) {
    std::optional<Hierarchy> hierarchy = Contract(roads(), stop_count_, stop);
    if (!hierarchy) return nullptr;
    finder_.emplace(*std::move(hierarchy));
  }
  return &finder_->hierarchy();
}

std::vector<Node> Legs::FindPath(Node from, Node to, StopCheck stop) {
  if (plain_.work() > kPlainSearches * roads().node_count()) Contracted(stop);
  if (finder_ && finder_->hierarchy().core_arc_count <= roads().arc_count() / kSmallCore) {
    return finder_->Path(from, to);
  }
  return plain_.Path(from, to);
}

}  // namespace arctour
