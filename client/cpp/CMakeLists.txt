arctour_library(client SOURCES client.cc resumption.cc LINKS arctour_model absl::statusor)
target_link_libraries(arctour_client PRIVATE arctour_convert absl::random_random)
