// Chooses the cuts that a program gets once it forbids all subtours: from those that helped
// elsewhere in the tree, and from new ones.

#pragma once

#include <cstdint>
#include <deque>
#include <memory>
#include <vector>

#include "absl/container/flat_hash_set.h"
#include "core/cuts/flow.h"
#include "core/graph/random.h"
#include "core/graph/stop_check.h"
#include "core/lp/program.h"

namespace arctour {

class CutFinder {
 public:
  CutFinder(Node node_count, std::uint64_t seed);

  // About the most memory that the remembered cuts take.
  static std::uint64_t MostBytes(std::uint64_t node_count);

  // Some that the program's flow breaks, the most telling first.
  std::vector<Row> Find(const Flow& flow, const Program& program, StopCheck stop);
  // For a cut that had a price.
  void Remember(const std::shared_ptr<const Cut>& cut);

 private:
  Random random_;
  std::vector<Edge> past_;                        // A running average of the flows.
  std::deque<std::shared_ptr<const Cut>> known_;  // The newest last.
  std::size_t known_size_ = 0, room_;             // In nodes listed.
  absl::flat_hash_set<const Cut*> is_known_;
};

}  // namespace arctour
