#include "core/matrix/fan.h"

#include <algorithm>
#include <cstring>
#include <span>
#include <utility>

#include "core/graph/lanes.h"

namespace arctour {
namespace {

ARCTOUR_WIDE Node FirstLeast(Packed::Line legs) {
  WholeLanes least = WholeLanes{} + Packed::kFar, found = {}, at = {};
  for (std::size_t i = 0; i < legs.size(); i += kLanes, at += kLanes) {
    WholeLanes some;
    std::memcpy(&some, &legs[i], sizeof some);
    found = some < least ? at : found;
    least = some < least ? some : least;
  }
  std::pair<std::int32_t, Node> best = {Packed::kFar, 0};
  for (Node lane = 0; lane < kLanes; ++lane) {
    best = std::min(best, {+least[lane], found[lane] + lane});
  }
  return best.first < Packed::kFar ? best.second : kNoNode;
}

ARCTOUR_WIDE bool DropAtLeast(std::span<std::int32_t> legs, Packed::Line other, std::int32_t step) {
  const WholeLanes far = WholeLanes{} + Packed::kFar;
  WholeLanes dropped = {};
  for (std::size_t i = 0; i < legs.size(); i += kLanes) {
    WholeLanes own, passing;
    std::memcpy(&own, &legs[i], sizeof own);
    std::memcpy(&passing, &other[i], sizeof passing);
    const WholeLanes left = own < passing + step ? own : far;
    dropped |= left ^ own;
    std::memcpy(&legs[i], &left, sizeof left);
  }
  return AnyLane(dropped);
}

}  // namespace

Node Fan::Nearest() const { return FirstLeast(left_); }

bool Fan::DropPassing(Packed::Line other, std::int32_t step) {
  return DropAtLeast(left_, other, step);
}

}  // namespace arctour
