arctour_library(roads
  SOURCES contraction.cc distance_rows.cc district.cc elimination.cc nearest_stops.cc
          path_finder.cc two_way_search.cc
  LINKS arctour_graph)
arctour_test(roads SOURCES shortest_paths_test.cc LINKS arctour_roads)
