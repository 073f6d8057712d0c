# Lowest first: each folder links only what stands above it in this list.
add_subdirectory(model)
add_subdirectory(graph)
add_subdirectory(monitor)
add_subdirectory(tour)
add_subdirectory(bounds)
add_subdirectory(construction)
add_subdirectory(search)
add_subdirectory(engine)
add_subdirectory(textbook)
add_subdirectory(formats)
add_subdirectory(generate)
add_subdirectory(costs)
add_subdirectory(roads)
add_subdirectory(routes)

arctour_library(core SOURCES solve.cc LINKS arctour_model arctour_routes)
arctour_test(solve SOURCES brute_force_test.cc public_sets_test.cc solve_test.cc
             LINKS arctour_core arctour_formats)
