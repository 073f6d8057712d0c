arctour_library(matrix SOURCES fan.cc levels.cc matrix.cc packed.cc ring.cc rows.cc short_cuts.cc sprint.cc stems.cc
                streets.cc twins.cc LINKS arctour_graph)
arctour_test(matrix SOURCES matrix_test.cc short_cuts_test.cc stems_test.cc LINKS arctour_matrix)
