arctour_library(bounds SOURCES auction.cc relaxation.cc LINKS arctour_tour)
