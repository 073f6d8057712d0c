find_package(EXPAT REQUIRED)
find_package(ZLIB REQUIRED)

arctour_library(osm
  SOURCES access.cc extract.cc file_format.cc load_network.cc profile.cc restrictions.cc streets.cc
          tags.cc
  LINKS arctour_formats arctour_network EXPAT::EXPAT Threads::Threads ZLIB::ZLIB)

if(NOT ARCTOUR_BUILD_OSM_READER)
  target_sources(arctour_osm PRIVATE no_reader.cc)
  add_compile_definitions(ARCTOUR_EXAMPLES="${PROJECT_SOURCE_DIR}/examples")
  arctour_test(osm SOURCES no_reader_test.cc LINKS arctour_osm)
  return()
endif()

find_path(OSMIUM_INCLUDE_DIR osmium/version.hpp REQUIRED)
target_sources(arctour_osm PRIVATE reader.cc)
target_include_directories(arctour_osm SYSTEM PRIVATE ${OSMIUM_INCLUDE_DIR})
set_source_files_properties(reader.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

arctour_test(osm SOURCES access_test.cc load_network_test.cc places_test.cc restrictions_test.cc
             LINKS arctour_generate arctour_osm)
