arctour_library(engine SOURCES engine.cc proof.cc round.cc LINKS arctour_search arctour_monitor)
arctour_test(engine SOURCES engine_test.cc LINKS arctour_engine)
