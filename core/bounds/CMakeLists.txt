arctour_library(bounds
  SOURCES annealing.cc auction.cc branching.cc districts.cc live_arcs.cc refinement.cc relaxation.cc
          residual_assignment.cc soft_flow.cc
  LINKS arctour_cuts arctour_tour absl::flat_hash_set)
arctour_test(bounds SOURCES auction_test.cc branching_test.cc districts_test.cc
             LINKS arctour_bounds)
