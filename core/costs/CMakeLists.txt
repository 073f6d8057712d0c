arctour_library(costs SOURCES cost_scale.cc scaled_graph.cc LINKS arctour_monitor)
arctour_test(costs SOURCES cost_scale_test.cc scaled_graph_test.cc LINKS arctour_costs)
