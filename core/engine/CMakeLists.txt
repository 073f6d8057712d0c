arctour_library(engine SOURCES engine.cc proof.cc LINKS arctour_search arctour_monitor)
