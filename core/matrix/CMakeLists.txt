arctour_library(matrix SOURCES levels.cc matrix.cc ring.cc short_cuts.cc sprint.cc streets.cc
                twins.cc ways_in.cc LINKS arctour_graph)
arctour_test(matrix SOURCES matrix_test.cc LINKS arctour_matrix)
