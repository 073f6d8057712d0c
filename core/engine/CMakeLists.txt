arctour_library(engine SOURCES breeding.cc coarse_level.cc cutting.cc detours.cc engine.cc head_start.cc proof.cc
                reduction.cc round.cc LINKS arctour_lp arctour_matrix arctour_search arctour_monitor)
arctour_test(engine SOURCES detours_test.cc engine_test.cc LINKS arctour_engine)
