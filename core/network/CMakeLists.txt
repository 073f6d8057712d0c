find_path(XXHASH_INCLUDE_DIR xxhash.h REQUIRED)

arctour_library(network
  SOURCES box_tree.cc components.cc contraction.cc drive.cc headings.cc network.cc network_legs.cc
          path_search.cc prepare.cc prepared_file.cc snap.cc turns.cc weight_table.cc zones.cc
  LINKS arctour_graph arctour_model absl::cord absl::flat_hash_map absl::statusor absl::str_format
        absl::strings)
target_include_directories(arctour_network SYSTEM PRIVATE ${XXHASH_INCLUDE_DIR})

arctour_test(network SOURCES network_legs_test.cc prepared_file_test.cc
             LINKS arctour_generate arctour_network)
if(ARCTOUR_BUILD_TESTS)
  target_compile_definitions(network_test PRIVATE
    ARCTOUR_VERSION_1="${CMAKE_CURRENT_SOURCE_DIR}/version-1")
endif()
