arctour_library(tour SOURCES cover.cc LINKS arctour_graph)
