arctour_library(routes
  SOURCES algorithm.cc coarse_route.cc dead_ends.cc driven_order.cc ends.cc every_node.cc first_route.cc
          folded_roads.cc free_route.cc large_matrix.cc leg_sources.cc legs.cc road_table.cc rule_obstacle.cc visit_table.cc
          obstacle.cc point_distances.cc pricing.cc reach.cc road_distances.cc shortlist.cc
          stop_search.cc stops.cc streets.cc stretches.cc thinning.cc visit_points.cc
  LINKS arctour_costs arctour_engine arctour_model arctour_network arctour_points arctour_roads
        arctour_rules arctour_textbook absl::flat_hash_map absl::flat_hash_set)
arctour_test(routes SOURCES free_route_test.cc large_matrix_test.cc pricing_test.cc rules_test.cc stops_test.cc
             thinning_test.cc LINKS arctour_core arctour_generate)
