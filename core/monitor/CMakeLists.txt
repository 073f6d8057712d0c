arctour_library(monitor SOURCES monitor.cc LINKS arctour_graph)
