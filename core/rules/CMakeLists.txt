arctour_library(rules
  SOURCES agenda.cc beam.cc conflicts.cc deductions.cc descent.cc excesses.cc free_tours.cc growing_route.cc
          insertion.cc kicks.cc moves.cc passed_stops.cc plan.cc plan_pool.cc reach.cc rule_search.cc
          schedule.cc skip_savings.cc tabu_walk.cc tour_nodes.cc
  LINKS arctour_costs arctour_engine arctour_model absl::flat_hash_map)
arctour_test(rules SOURCES rule_search_test.cc LINKS arctour_rules)
