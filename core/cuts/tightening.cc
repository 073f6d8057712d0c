#include "core/cuts/tightening.h"

#include <algorithm>
#include <array>
#include <span>
#include <utility>

namespace arctour {
namespace {

// A comb that is broken by fewer exits than this would hardly move the bound.
constexpr double kLeastBreach = 0.005;

int CombExits(std::size_t teeth) { return (3 * static_cast<int>(teeth) + 1) / 2; }

}  // namespace

Cut CombOf(std::vector<NodeSet> sets, Node node_count) {
  sets.front() = SmallerSide(std::move(sets.front()), node_count);
  std::vector<bool> in_handle(node_count);
  for (const Node node : sets.front()) in_handle[node] = true;
  Parity parity = {sets.front(), sets.front(), {}};
  for (const NodeSet& tooth : std::span(sets).subspan(1)) {
    parity.sets.push_back(tooth);
    std::array<NodeSet, 2> halves;
    for (const Node node : tooth) halves[in_handle[node] ? 1 : 0].push_back(node);
    for (NodeSet& half : halves) {
      if (half.size() > 1) parity.sets.push_back(std::move(half));
    }
  }
  Cut comb = {.borders = {}, .exits = CombExits(sets.size() - 1), .parity = std::move(parity)};
  for (NodeSet& set : sets) comb.borders.push_back({SmallerSide(std::move(set), node_count)});
  return comb;
}

Tightening::Tightening(const Support& support)
    : support_(support),
      in_handle_(support.vertex_count()),
      tooth_(support.vertex_count()),
      listed_(support.vertex_count()) {}

std::optional<Cut> Tightening::Tighten(std::vector<NodeSet> sets) {
  const bool is_comb = Load(sets);
  for (SetIndex set = 0; is_comb && set < sets.size(); ++set) {
    Slide(set, sets[set], true);
    Slide(set, sets[set], false);
  }
  for (const NodeSet& set : sets) {
    for (const Node vertex : set) tooth_[vertex] = in_handle_[vertex] = 0;
  }
  if (!is_comb) return std::nullopt;
  double breach = CombExits(sets.size() - 1);
  for (const NodeSet& set : sets) breach -= support_.Exits(set);
  if (breach < kLeastBreach) return std::nullopt;
  for (NodeSet& set : sets) set = support_.MembersOf(set);
  return CombOf(std::move(sets), support_.node_count());
}

bool Tightening::Load(const std::vector<NodeSet>& sets) {
  if (sets.size() < 4 || sets.size() % 2 != 0) return false;
  halves_.assign(2 * sets.size(), 0);
  for (const Node vertex : sets.front()) in_handle_[vertex] = 1;
  for (SetIndex set = 1; set < sets.size(); ++set) {
    for (const Node vertex : sets[set]) {
      if (std::exchange(tooth_[vertex], set) != 0) return false;
      ++halves_[2 * set + in_handle_[vertex]];
    }
  }
  return std::find(halves_.begin() + 2, halves_.end(), 0) == halves_.end();
}

void Tightening::Slide(SetIndex set, NodeSet& vertices, bool grow) {
  queue_.clear();
  for (const Node vertex : vertices) {
    listed_[vertex] = 1;
    bool on_border = false;
    for (const Support::Neighbour& neighbour : support_.Around(vertex)) {
      if (Holds(set, neighbour.vertex)) continue;
      on_border = true;
      queue_.push_back(neighbour.vertex);
    }
    if (on_border) queue_.push_back(vertex);
  }
  for (std::size_t i = 0; i < queue_.size(); ++i) {
    const Node vertex = queue_[i];
    const bool inside = Holds(set, vertex);
    double gain = 0;
    for (const auto [other, weight] : support_.Around(vertex)) {
      gain += Holds(set, other) == inside ? -weight : weight;
    }
    // The two thresholds are so far apart that no vertex goes back and forth for nothing.
    if (gain < (inside == grow ? 10 * kHair : -kHair) || !Flip(set, vertex)) continue;
    if (std::exchange(listed_[vertex], 1) == 0) vertices.push_back(vertex);
    for (const auto& neighbour : support_.Around(vertex)) queue_.push_back(neighbour.vertex);
  }
  for (const Node vertex : vertices) listed_[vertex] = 0;
  std::erase_if(vertices, [&](Node vertex) { return !Holds(set, vertex); });
}

bool Tightening::Flip(SetIndex set, Node vertex) {
  SetIndex& tooth = tooth_[vertex];
  std::uint8_t& in_handle = in_handle_[vertex];
  if (tooth != 0) {
    if ((set != 0 && set != tooth) || halves_[2 * tooth + in_handle] == 1) return false;
    --halves_[2 * tooth + in_handle];
  }
  if (set == 0) {
    in_handle ^= 1;
  } else {
    tooth ^= set;
  }
  if (tooth != 0) ++halves_[2 * tooth + in_handle];
  return true;
}

}  // namespace arctour
