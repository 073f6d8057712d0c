#include "core/cuts/tightening.h"

#include <algorithm>
#include <utility>

namespace arctour {
namespace {

// A comb that is broken by fewer exits than this would hardly move the bound.
constexpr double kLeastBreach = 0.005;

}  // namespace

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
  Cut cut;
  cut.exits = (3 * static_cast<int>(sets.size() - 1) + 1) / 2;
  double breach = cut.exits;
  for (const NodeSet& set : sets) breach -= support_.Exits(set);
  if (breach < kLeastBreach) return std::nullopt;
  for (const NodeSet& set : sets) cut.borders.push_back({support_.NodesOf(set)});
  return cut;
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
