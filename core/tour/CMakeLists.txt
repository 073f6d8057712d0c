arctour_library(tour SOURCES cover.cc LINKS arctour_graph)
arctour_test(tour SOURCES cover_test.cc LINKS arctour_tour)
