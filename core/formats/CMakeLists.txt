find_package(EXPAT REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(ZLIB REQUIRED)
pkg_check_modules(utf8proc REQUIRED IMPORTED_TARGET GLOBAL libutf8proc)
pkg_check_modules(zip REQUIRED IMPORTED_TARGET GLOBAL libzip)

arctour_library(formats
  SOURCES dimacs/dimacs.cc foreign.cc graphml/graphml.cc json/bare_words.cc json/json.cc
          json/records.cc json/reply.cc json/request.cc json/syntax.cc
          matrix_market/matrix_market.cc output/drawn_route.cc output/geojson.cc output/gpx.cc
          output/itinerary.cc output/map_view.cc output/route_table.cc output/svg_map.cc
          problem/arc_sink.cc problem/matrix_sink.cc problem/node_names.cc problem/node_positions.cc
          problem/spellings.cc problem/stop_finder.cc read.cc route_input.cc table/arc_columns.cc
          table/arc_doubts.cc table/arcs.cc table/coordinates.cc table/csv.cc table/directions.cc
          table/edge_dicts.cc table/header.cc table/margins.cc table/matrix.cc
          table/matrix_layout.cc table/node_column.cc table/node_list.cc table/numbers.cc
          table/other_columns.cc table/place_columns.cc table/place_names.cc table/places.cc
          table/problem_table.cc table/rule_cells.cc table/rule_columns.cc table/stored_table.cc
          table/table.cc table/times.cc text/byte_stream.cc text/line_reader.cc text/text.cc
          text/utf8_chunks.cc text/words.cc text/xml.cc tsplib/tsplib.cc write.cc write_problem.cc
          xlsx/number_formats.cc xlsx/xlsx.cc xlsx/zip.cc
  LINKS arctour_model arctour_points absl::flat_hash_map absl::statusor absl::strings
        absl::flat_hash_set absl::str_format absl::time EXPAT::EXPAT PkgConfig::utf8proc
        PkgConfig::zip Threads::Threads ZLIB::ZLIB)
target_link_libraries(arctour_formats PRIVATE $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

arctour_test(formats
  SOURCES dimacs/dimacs_test.cc foreign_test.cc graphml/graphml_test.cc json/json_test.cc
          matrix_market/matrix_market_test.cc problem/node_positions_test.cc table/arcs_test.cc
          table/directions_test.cc table/matrix_test.cc table/node_list_test.cc
          table/numbers_test.cc table/places_test.cc table/rule_cells_test.cc table/times_test.cc
          text/byte_stream_test.cc tsplib/tsplib_test.cc write_test.cc xlsx/xlsx_test.cc
  LINKS arctour::formats)
if(ARCTOUR_BUILD_TESTS)
  target_compile_definitions(formats_test PRIVATE
    ARCTOUR_SOLVER_PROTO="${PROJECT_SOURCE_DIR}/proto/arctour/v1/solver.proto")
endif()

add_subdirectory(fuzz)
