# Lowest first: each folder links only what stands above it in this list.
add_subdirectory(model)
add_subdirectory(graph)
add_subdirectory(monitor)
add_subdirectory(tour)
add_subdirectory(bounds)
add_subdirectory(construction)
add_subdirectory(engine)
add_subdirectory(textbook)
