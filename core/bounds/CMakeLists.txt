arctour_library(bounds
  SOURCES annealing.cc auction.cc branching.cc live_arcs.cc refinement.cc relaxation.cc residual_assignment.cc
          separation.cc
  LINKS arctour_tour absl::flat_hash_set)
arctour_test(bounds SOURCES branching_test.cc LINKS arctour_bounds)
