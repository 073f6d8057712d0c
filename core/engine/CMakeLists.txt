arctour_library(engine SOURCES engine.cc
                LINKS arctour_bounds arctour_construction arctour_monitor)
