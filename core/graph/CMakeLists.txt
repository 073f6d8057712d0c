arctour_library(graph SOURCES barred_arcs.cc graph.cc in_arcs.cc matching.cc quick_proofs.cc
                strong_components.cc two_way_street.cc LINKS absl::function_ref)
arctour_test(graph SOURCES barred_arcs_test.cc graph_test.cc quick_proofs_test.cc
             LINKS arctour_graph)
