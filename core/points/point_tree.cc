#include "core/points/point_tree.h"

#include <algorithm>
#include <nanoflann.hpp>
#include <numeric>
#include <utility>

namespace arctour {
namespace {

// The places of a tree. nanoflann sets the names of the methods, here and below.
struct Members {
  const Points& points;
  std::vector<Node> places;

  std::size_t kdtree_get_point_count() const { return places.size(); }
  double kdtree_get_pt(std::size_t i, std::size_t axis) const {
    return points.point(places[i])[axis];
  }
  template <typename Box>
  bool kdtree_get_bbox(Box&) const {
    return false;
  }
};

// The tree offers what lies within a straight-line radius, and the metric has the last word.
class WithinReach {
 public:
  using DistanceType = double;

  WithinReach(const Members& members, Node from, Cost reach,
              absl::FunctionRef<Cost(Node, Cost)> visit)
      : members_(members), from_(from), visit_(visit) {
    Narrow(reach);
  }

  double worstDist() const { return squared_radius_; }
  bool full() const { return true; }
  void sort() {}  // Places are visited as they are found, so none are kept.

  // False ends the search.
  bool addPoint(double /*squared_distance*/, std::uint32_t i) {
    const Node place = members_.places[i];
    if (place == from_) return true;
    const Cost cost = members_.points.Between(from_, place);
    if (cost <= reach_) Narrow(visit_(place, cost));
    return reach_ >= 0;
  }

 private:
  void Narrow(Cost reach) {
    if (reach >= reach_) return;
    reach_ = reach;
    const double radius = members_.points.Reach(reach);
    squared_radius_ = radius * radius;
  }

  const Members& members_;
  Node from_;
  absl::FunctionRef<Cost(Node, Cost)> visit_;
  Cost reach_ = kInfiniteCost;
  double squared_radius_ = HUGE_VAL;
};

std::vector<Node> AllPlaces(const Points& points) {
  std::vector<Node> places(points.size());
  std::iota(places.begin(), places.end(), 0);
  return places;
}

}  // namespace

struct PointTree::Index {
  using Tree = nanoflann::KDTreeSingleIndexAdaptor<nanoflann::L2_Simple_Adaptor<double, Members>,
                                                   Members, 3>;

  explicit Index(Members some) : members(std::move(some)), tree(3, members) {}

  Members members;
  Tree tree;
};

PointTree::PointTree(const Points& points) : PointTree(points, AllPlaces(points)) {}

PointTree::PointTree(const Points& points, std::vector<Node> members)
    : points_(points), index_(std::make_unique<Index>(Members{points, std::move(members)})) {}

PointTree::~PointTree() = default;

void PointTree::Search(Node from, Cost reach, absl::FunctionRef<Cost(Node, Cost)> visit) const {
  WithinReach search(index_->members, from, reach, visit);
  index_->tree.findNeighbors(search, points_.point(from).data(), {});
}

}  // namespace arctour
