arctour_library(construction SOURCES patching.cc LINKS arctour_tour)
