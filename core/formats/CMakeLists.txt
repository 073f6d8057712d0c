find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)

arctour_library(formats
  SOURCES arc_sink.cc byte_stream.cc csv_arcs.cc csv_columns.cc csv_coordinates.cc csv_matrix.cc
          csv_matrix_layout.cc csv_numbers.cc csv_rows.cc dimacs.cc json.cc json_request.cc
          json_syntax.cc json_table.cc line_reader.cc node_list.cc node_names.cc places.cc read.cc
          route_input.cc svg_map.cc text.cc tsplib.cc tsplib_distance.cc words.cc write.cc
          write_problem.cc
  LINKS arctour_model absl::flat_hash_map absl::statusor absl::strings Threads::Threads ZLIB::ZLIB)
target_link_libraries(arctour_formats PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

arctour_test(formats
  SOURCES byte_stream_test.cc csv_arcs_test.cc csv_matrix_test.cc csv_numbers_test.cc
          dimacs_test.cc json_test.cc node_list_test.cc places_test.cc tsplib_test.cc write_test.cc
  LINKS arctour::formats)
if(ARCTOUR_BUILD_TESTS)
  target_compile_definitions(formats_test PRIVATE
    ARCTOUR_SOLVER_PROTO="${PROJECT_SOURCE_DIR}/proto/arctour/v1/solver.proto")
  # These files are small, and most of the time goes to compiling GoogleTest's headers.
  set_target_properties(formats_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
endif()

add_subdirectory(fuzz)
