arctour_library(rules
  SOURCES agenda.cc beam.cc conflicts.cc deductions.cc insertion.cc lower_bounds.cc moves.cc plan.cc
          reach.cc rule_search.cc schedule.cc tabu_walk.cc
  LINKS arctour_costs arctour_engine arctour_model absl::flat_hash_map)
arctour_test(rules SOURCES rule_search_test.cc LINKS arctour_rules)
