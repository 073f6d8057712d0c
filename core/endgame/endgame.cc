#include "core/endgame/endgame.h"

#include <algorithm>

#include "core/endgame/front.h"
#include "core/endgame/node_order.h"
#include "core/endgame/path_sets.h"

namespace arctour {
namespace {

constexpr std::size_t kBytesPerNode = 100 << 10, kMostEndgameBytes = 32 << 20;
constexpr double kFirstReach = 16;
// A failure sets the reach to this share of its arcs, and a success widens it by this factor.
constexpr double kAfterFailure = 0.88, kAfterSuccess = 1.04;
// A branch with less than this share of the reach is quick in any order, and teaches nothing.
constexpr double kTellingShare = 0.8;
// The first order comes from a beam of one beginning for so many nodes, and each later one from a
// wider beam, within limits.
constexpr std::size_t kNodesPerBeginning = 5;
constexpr std::size_t kNarrowestBeam = 4, kWidestFirstBeam = 60, kWidestBeam = 300;
// An order serves for this many times the work of finding it.
constexpr double kOrderLife = 1.5;

}  // namespace

std::size_t Endgame::BytesFor(std::size_t node_count) {
  return std::min(kBytesPerNode * node_count, kMostEndgameBytes);
}

Endgame::Endgame(std::size_t most_bytes)
    : most_bytes_(most_bytes), reach_(most_bytes > 0 ? kFirstReach : 0) {}

std::optional<std::vector<Node>> Endgame::Play(const Graph& graph, const Margins& margins,
                                               std::uint64_t& work, StopCheck stop) {
  const double degree = static_cast<double>(graph.arc_count()) / graph.node_count();
  const bool telling = degree > kTellingShare * reach_;
  std::optional<Front> front;
  if (!order_.empty() && (order_lasts_ > 0 || !telling)) {
    front = Front::Along(order_, graph, margins);
  }
  if (!front) {
    Reorder(graph, margins, work, stop);
    if (!order_.empty()) front = Front::Along(order_, graph, margins);
  }
  const std::uint64_t before = work;
  std::optional<std::vector<Node>> tour;
  if (front) tour = GrowPathSets(graph, margins, *front, most_bytes_, work, stop);
  order_lasts_ -= static_cast<double>(work - before);
  reach_ = tour ? reach_ * (telling ? kAfterSuccess : 1) : degree * kAfterFailure;
  return tour;
}

void Endgame::Reorder(const Graph& graph, const Margins& margins, std::uint64_t& work,
                      StopCheck stop) {
  beam_width_ = order_.empty() ? std::clamp(graph.node_count() / kNodesPerBeginning, kNarrowestBeam,
                                            kWidestFirstBeam)
                               : std::min(beam_width_ + beam_width_ / 2, kWidestBeam);
  const std::uint64_t before = work;
  order_ = NarrowOrder(graph, margins, beam_width_, work, stop);
  order_lasts_ = kOrderLife * static_cast<double>(work - before);
}

}  // namespace arctour
