// Eight numbers at once, in GCC's and Clang's portable vectors.
//
// On x86-64, a function marked ARCTOUR_WIDE is compiled twice, and the loader picks the AVX2 copy
// if the processor can run it. Both copies give the same answers, so a seed repeats on any machine.

#pragma once

#include <cstddef>
#include <cstdint>

// The loader picks before ThreadSanitizer has started, which crashes it.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && \
    !defined(__SANITIZE_THREAD__)
#define ARCTOUR_WIDE __attribute__((target_clones("avx2", "default")))
#else
#define ARCTOUR_WIDE
#endif

namespace arctour {

inline constexpr std::size_t kLanes = 8;
// The two copies would disagree on the natural alignment.
using WholeLanes = std::int32_t __attribute__((vector_size(4 * kLanes), aligned(16)));
using FloatLanes = float __attribute__((vector_size(4 * kLanes), aligned(16)));

[[gnu::always_inline]] inline bool AnyLane(const WholeLanes& lanes) {
  std::int32_t any = 0;
  for (std::size_t lane = 0; lane < kLanes; ++lane) any |= lanes[lane];
  return any != 0;
}

}  // namespace arctour
