arctour_library(routes
  SOURCES algorithm.cc ends.cc every_node.cc obstacle.cc reach.cc
  LINKS arctour_costs arctour_engine arctour_model arctour_textbook)
