arctour_library(graph SOURCES graph.cc in_arcs.cc matching.cc quick_proofs.cc
                LINKS absl::function_ref)
