arctour_library(monitor SOURCES monitor.cc LINKS arctour_graph)
arctour_test(monitor SOURCES monitor_test.cc LINKS arctour_monitor)
