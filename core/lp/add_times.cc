#include "core/lp/add_times.h"

#include <cstring>

#include "core/graph/lanes.h"

namespace arctour {

ARCTOUR_WIDE void AddTimes(double times, std::span<const double> from, std::span<double> to) {
  using Four = double __attribute__((vector_size(4 * sizeof(double))));
  std::size_t i = 0;
  for (; i + 4 <= from.size(); i += 4) {
    Four added = {}, sum = {};
    std::memcpy(&added, &from[i], sizeof(added));
    std::memcpy(&sum, &to[i], sizeof(sum));
    sum += times * added;
    std::memcpy(&to[i], &sum, sizeof(sum));
  }
  for (; i < from.size(); ++i) to[i] += times * from[i];
}

}  // namespace arctour
