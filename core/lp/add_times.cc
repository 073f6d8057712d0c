#include "core/lp/add_times.h"

#include <array>

#include "core/graph/lanes.h"

namespace arctour {
namespace {

using Four = double __attribute__((vector_size(4 * sizeof(double)), aligned(8), may_alias));

template <std::size_t kCount>
[[gnu::always_inline]] inline void AddSome(std::array<Multiple, kCount> some,
                                           std::span<double> to) {
  std::size_t i = 0;
  for (; i + 4 <= to.size(); i += 4) {
    Four sum = *reinterpret_cast<Four*>(&to[i]);
#pragma GCC unroll 4
    for (const auto [times, from] : some) sum += times * *reinterpret_cast<const Four*>(from + i);
    *reinterpret_cast<Four*>(&to[i]) = sum;
  }
  for (; i < to.size(); ++i) {
    for (const auto [times, from] : some) to[i] += times * from[i];
  }
}

template <std::size_t kCount>
[[gnu::always_inline]] inline void AddToSome(std::span<const double> from,
                                             std::array<Addend, kCount> some) {
  std::size_t i = 0;
  for (; i + 4 <= from.size(); i += 4) {
    const Four four = *reinterpret_cast<const Four*>(&from[i]);
#pragma GCC unroll 4
    for (const auto [times, to] : some) *reinterpret_cast<Four*>(to + i) += times * four;
  }
  for (; i < from.size(); ++i) {
    for (const auto [times, to] : some) to[i] += times * from[i];
  }
}

}  // namespace

ARCTOUR_WIDE void AddTimes(double times, std::span<const double> from, std::span<double> to) {
  AddSome<1>({{{times, from.data()}}}, to.first(from.size()));
}

ARCTOUR_WIDE void AddTimes(std::span<const Multiple> multiples, std::span<double> to) {
  for (; multiples.size() >= 4; multiples = multiples.subspan(4)) {
    AddSome<4>({multiples[0], multiples[1], multiples[2], multiples[3]}, to);
  }
  for (const Multiple one : multiples) AddSome<1>({one}, to);
}

ARCTOUR_WIDE void AddTimes(std::span<const double> from, std::span<const Addend> addends) {
  for (; addends.size() >= 4; addends = addends.subspan(4)) {
    AddToSome<4>(from, {addends[0], addends[1], addends[2], addends[3]});
  }
  for (const Addend one : addends) AddToSome<1>(from, {one});
}

}  // namespace arctour
