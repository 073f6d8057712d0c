arctour_library(textbook
  SOURCES cost_matrix.cc matrix_reversals.cc matrix_stretch_swaps.cc sparse_reversals.cc
          tabu_search.cc tour_table.cc
  LINKS arctour_graph arctour_monitor absl::status absl::strings)
arctour_test(textbook SOURCES tabu_search_test.cc LINKS arctour_textbook)
