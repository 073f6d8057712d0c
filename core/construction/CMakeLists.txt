find_library(CADICAL_LIBRARY cadical REQUIRED)
arctour_library(construction SOURCES clause_search.cc orientation.cc patching.cc
                LINKS arctour_bounds ${CADICAL_LIBRARY})
arctour_test(construction SOURCES clause_search_test.cc LINKS arctour_construction)
