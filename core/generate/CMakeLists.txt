arctour_library(generate SOURCES doors.cc knn.cc map.cc random_graph.cc town.cc
                LINKS arctour::graph absl::str_format absl::strings)
arctour_test(generate SOURCES generate_test.cc LINKS arctour::generate)
