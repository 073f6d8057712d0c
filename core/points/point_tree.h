// Finds the places near a place, by a k-d tree. Building it takes O(n log n), and a search about
// O(log n) beyond the places that it visits. Any number of threads may search at once.
//
//   const Points points(problem);
//   const PointTree tree(points);
//   tree.Search(place, reach, [&](Node other, Cost cost) { ...; return reach; });

#pragma once

#include <memory>
#include <vector>

#include "absl/functional/function_ref.h"
#include "core/points/points.h"

namespace arctour {

class PointTree {
 public:
  // Of all places, or of some. `points` must outlive this.
  explicit PointTree(const Points& points);
  PointTree(const Points& points, std::vector<Node> members);
  ~PointTree();

  // Visits every place of the tree that costs `reach` or less, with the cost of the leg to it. Each
  // visit returns the reach for the rest of the search, which may only shrink. Near places tend to
  // come first. `from` is any place, in the tree or not, and is itself never visited.
  void Search(Node from, Cost reach, absl::FunctionRef<Cost(Node, Cost)> visit) const;

 private:
  struct Index;

  const Points& points_;
  std::unique_ptr<Index> index_;
};

}  // namespace arctour
