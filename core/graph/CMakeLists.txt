arctour_library(graph SOURCES graph.cc)
