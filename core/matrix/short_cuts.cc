#include "core/matrix/short_cuts.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>

#include "core/graph/lanes.h"

namespace arctour {
namespace {

// Beyond this many sums, the check for short cuts would take longer than the twins save.
constexpr double kMostSums = 1.5e10;
// Places checked together, so that their rows stay in the cache.
constexpr std::size_t kBatch = 16;
// Of those, so many share each look at a direct leg.
constexpr std::size_t kDetours = 4;
// The check works on 32 bits, where a missing arc costs this.
constexpr std::int32_t kFar = 1 << 29;
// A way from one place that passes another: what it costs to get there, and each leg onward.
struct Detour {
  std::int32_t toll;
  const std::int32_t* onward;
};

// Whether any of the detours leads somewhere for less than the direct leg. The size is a multiple
// of the lanes.
ARCTOUR_WIDE bool AnyShortCut(const std::array<Detour, kDetours>& detours,
                              const std::int32_t* direct, std::size_t size) {
  WholeLanes any = {};
  for (std::size_t b = 0; b < size; b += kLanes) {
    WholeLanes legs, least = WholeLanes{} + kFar;
#pragma GCC unroll 4
    for (const auto [toll, onward] : detours) {
      std::memcpy(&legs, onward + b, sizeof legs);
      legs += toll;
      least = legs < least ? legs : least;
    }
    std::memcpy(&legs, direct + b, sizeof legs);
    any |= least < legs;
  }
  std::int32_t found = 0;
  for (std::size_t lane = 0; lane < kLanes; ++lane) found |= any[lane];
  return found != 0;
}

class ShortCuts {
 public:
  ShortCuts(const Matrix& matrix, std::span<const Site> sites)
      : matrix_(matrix), sites_(sites), width_((sites.size() + kLanes - 1) / kLanes * kLanes) {}

  std::optional<std::vector<bool>> Find(std::span<const Node> shared, StopCheck stop) {
    if (!Load(stop)) return std::nullopt;
    std::vector<bool> short_cut(sites_.size());
    std::vector<std::int32_t> onward(kBatch * width_);
    for (; !shared.empty(); shared = shared.subspan(std::min(kBatch, shared.size()))) {
      const std::span<const Node> batch = shared.first(std::min(kBatch, shared.size()));
      for (std::size_t i = 0; i < batch.size(); ++i) LoadOnward(batch[i], &onward[i * width_]);
      for (Node a = 0; a < sites_.size(); ++a) {
        if (a % 64 == 0 && stop()) return std::nullopt;
        const std::int32_t* const direct = &direct_[a * width_];
        for (std::size_t first = 0; first < batch.size(); first += kDetours) {
          std::array<Detour, kDetours> detours;
          for (std::size_t k = 0; k < kDetours; ++k) {
            const std::size_t i = std::min(first + k, batch.size() - 1);
            detours[k] = {short_cut[batch[i]] ? 2 * kFar : Toll(a, batch[i]), &onward[i * width_]};
          }
          if (!AnyShortCut(detours, direct, width_)) continue;
          for (std::size_t i = first; i < std::min(first + kDetours, batch.size()); ++i) {
            std::array<Detour, kDetours> alone;
            alone.fill(detours[i - first]);
            if (AnyShortCut(alone, direct, width_)) short_cut[batch[i]] = true;
          }
        }
      }
    }
    return short_cut;
  }

 private:
  Cost Between(Node a, Node b) const { return matrix_(sites_[a].node, sites_[b].node); }
  std::int32_t Down(Cost cost) const { return static_cast<std::int32_t>(cost >> shift_); }
  std::int32_t Up(Cost cost) const { return -Down(-cost); }

  bool Load(StopCheck stop) {
    Cost most = 0;
    for (Node a = 0; a < sites_.size(); ++a) {
      if (stop()) return false;
      most = std::max(most, std::abs(sites_[a].stay.value_or(0)));
      for (Node b = 0; b < sites_.size(); ++b) {
        if (const Cost cost = Between(a, b); cost != Matrix::kMissing) most = std::max(most, cost);
      }
    }
    while (most >> shift_ >= kFar / 4) ++shift_;
    direct_.assign(sites_.size() * width_, -kFar);
    for (Node a = 0; a < sites_.size(); ++a) {
      if (stop()) return false;
      for (Node b = 0; b < sites_.size(); ++b) {
        const Cost cost = Between(a, b);
        direct_[a * width_ + b] = cost == Matrix::kMissing ? kFar : Up(cost);
      }
      direct_[a * width_ + a] = sites_[a].stay ? Up(*sites_[a].stay) : -kFar;
    }
    return true;
  }

  // A detour from a place to itself, or on to itself, is no detour.
  std::int32_t Toll(Node a, Node via) const {
    const std::int32_t there = direct_[a * width_ + via];
    if (a == via || there == kFar) return 2 * kFar;
    return there - (shift_ > 0 ? 1 : 0) - direct_[via * width_ + via];
  }
  void LoadOnward(Node via, std::int32_t* onward) const {
    for (Node b = 0; b < sites_.size(); ++b) {
      const Cost cost = Between(via, b);
      onward[b] = cost == Matrix::kMissing ? kFar + kFar / 2 : Down(cost);
    }
  }

  const Matrix& matrix_;
  std::span<const Site> sites_;
  std::size_t width_;
  int shift_ = 0;                     // The bits that each cost loses.
  std::vector<std::int32_t> direct_;  // Row by row, rounded up.
};

}  // namespace

std::optional<std::vector<bool>> FindShortCuts(const Matrix& matrix, std::span<const Site> sites,
                                               StopCheck stop) {
  std::vector<Node> shared;
  for (Node site = 0; site < sites.size(); ++site) {
    if (sites[site].stay) shared.push_back(site);
  }
  const double sums = std::pow(sites.size(), 2) * static_cast<double>(shared.size());
  if (sums > kMostSums) return std::nullopt;
  return ShortCuts(matrix, sites).Find(shared, stop);
}

}  // namespace arctour
