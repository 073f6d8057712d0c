find_package(ZLIB REQUIRED)

arctour_library(formats
  SOURCES arc_sink.cc byte_stream.cc dimacs.cc line_reader.cc node_list.cc node_names.cc read.cc
          text.cc tsplib.cc tsplib_distance.cc words.cc
  LINKS absl::flat_hash_map absl::statusor absl::strings ZLIB::ZLIB)
arctour_test(formats SOURCES dimacs_test.cc tsplib_test.cc LINKS arctour::formats)
