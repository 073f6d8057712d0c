arctour_library(endgame
  SOURCES endgame.cc front.cc node_order.cc parities.cc path_sets.cc tallies.cc
  LINKS arctour_cuts absl::flat_hash_map absl::flat_hash_set)
arctour_test(endgame SOURCES endgame_test.cc LINKS arctour_endgame)
