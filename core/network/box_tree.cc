#include "core/network/box_tree.h"

#include <algorithm>
#include <functional>
#include <queue>
#include <tuple>
#include <utility>

namespace arctour::network {
namespace {

constexpr std::size_t kFanOut = 8;

std::uint64_t HilbertIndex(Position at) {
  constexpr std::uint32_t kHalf = 1U << 31, kFinest = 1U << 8;  // Steps; about 3 m.
  std::uint32_t x = static_cast<std::uint32_t>(at.x) ^ kHalf;
  std::uint32_t y = static_cast<std::uint32_t>(at.y) ^ kHalf;
  std::uint64_t index = 0;
  for (std::uint32_t bit = kHalf; bit >= kFinest; bit /= 2) {
    const bool east = x & bit, north = y & bit;
    index = 4 * index + ((east ? 3 : 0) ^ (north ? 1 : 0));
    if (north) continue;
    std::tie(x, y) = east ? std::pair(~y, ~x) : std::pair(y, x);
  }
  return index;
}

// Level 0 is the segments, and each further one holds the boxes of the one before.
class Levels {
 public:
  explicit Levels(std::size_t segments) : sizes_{segments}, firsts_{0} {
    std::size_t first = 0;
    do {
      sizes_.push_back((sizes_.back() + kFanOut - 1) / kFanOut);
      firsts_.push_back(std::exchange(first, first + sizes_.back()));
    } while (sizes_.back() > 1);
  }

  std::size_t top() const { return sizes_.size() - 1; }
  std::size_t size(std::size_t level) const { return sizes_[level]; }
  std::size_t BranchAt(std::size_t level, std::size_t index) const {
    return firsts_[level] + index;
  }

  // Calls visit(child) with each index on the level below.
  template <typename Visit>
  void ForChildren(std::size_t level, std::size_t index, Visit visit) const {
    const std::size_t end = std::min(kFanOut * (index + 1), sizes_[level - 1]);
    for (std::size_t child = kFanOut * index; child < end; ++child) visit(child);
  }

 private:
  std::vector<std::size_t> sizes_, firsts_;
};

std::uint32_t BitOf(StreetClass street_class) { return 1U << static_cast<int>(street_class); }

}  // namespace

std::vector<std::uint32_t> HilbertOrder(const Draft& draft) {
  std::vector<std::pair<std::uint64_t, std::uint32_t>> keyed;
  keyed.reserve(draft.segments.size());
  for (std::uint32_t segment = 0; segment < draft.segments.size(); ++segment) {
    const std::span<const Position> line = draft.LineOf(segment);
    keyed.emplace_back(HilbertIndex(Between(line.front(), line.back(), 0.5)), segment);
  }
  std::ranges::sort(keyed);
  std::vector<std::uint32_t> order;
  order.reserve(keyed.size());
  for (const auto& [key, segment] : keyed) order.push_back(segment);
  return order;
}

std::vector<Branch> BuildBoxTree(const Draft& draft) {
  const Levels levels(draft.segments.size());
  std::vector<Branch> branches;
  for (std::size_t level = 1; level <= levels.top(); ++level) {
    for (std::size_t index = 0; index < levels.size(level); ++index) {
      Branch branch;
      levels.ForChildren(level, index, [&](std::size_t child) {
        const Branch below = level > 1 ? branches[levels.BranchAt(level - 1, child)]
                                       : Branch{BoxOf(draft.LineOf(child)),
                                                BitOf(draft.segments[child].street_class)};
        branch.box.Add(below.box.low);
        branch.box.Add(below.box.high);
        branch.classes |= below.classes;
      });
      branches.push_back(branch);
    }
  }
  return branches;
}

void ForSegmentsWithin(const Contents& network, const Box& box, StreetClass street_class,
                       absl::FunctionRef<bool(std::uint32_t)> visit) {
  if (network.branches.empty()) return;
  const Levels levels(network.segments.size());
  std::vector<std::pair<std::size_t, std::size_t>> stack = {{levels.top(), 0}};
  while (!stack.empty()) {
    const auto [level, index] = stack.back();
    stack.pop_back();
    if (level == 0) {
      const bool wanted = network.segments[index].street_class == street_class &&
                          BoxOf(network.LineOf(index)).Meets(box);
      if (wanted && !visit(index)) return;
      continue;
    }
    const Branch& branch = network.branches[levels.BranchAt(level, index)];
    if (!(branch.classes & BitOf(street_class)) || !branch.box.Meets(box)) continue;
    levels.ForChildren(level, index, [&, below = level - 1](std::size_t child) {
      stack.emplace_back(below, child);
    });
  }
}

void ForSegmentsNear(const Contents& network, Position at, double reach,
                     absl::FunctionRef<double(std::uint32_t)> visit) {
  if (network.branches.empty()) return;
  const Levels levels(network.segments.size());
  const Plane plane(at);
  using Entry = std::tuple<double, std::size_t, std::size_t>;  // Squared metres, level and index.
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  for (queue.emplace(0, levels.top(), 0); !queue.empty();) {
    const auto [squared, level, index] = queue.top();
    if (squared > reach * reach) return;
    queue.pop();
    levels.ForChildren(level, index, [&, below = level - 1](std::size_t child) {
      if (below == 0) {
        reach = visit(child);
        return;
      }
      const Box& box = network.branches[levels.BranchAt(below, child)].box;
      const Offset gap =
          plane({std::clamp(at.x, box.low.x, box.high.x), std::clamp(at.y, box.low.y, box.high.y)});
      if (gap.Dot(gap) <= reach * reach) queue.emplace(gap.Dot(gap), below, child);
    });
  }
}

}  // namespace arctour::network
