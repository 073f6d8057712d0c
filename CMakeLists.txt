cmake_minimum_required(VERSION 3.25)
project(arctour VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "The cheapest tour of a large, sparse, directed graph")

option(ARCTOUR_BUILD_SERVICE "Build the server, the client and the command line (needs gRPC)" ON)
option(ARCTOUR_BUILD_TESTS "Build the tests" OFF)
option(ARCTOUR_WARNINGS_AS_ERRORS "Fail the build on a compiler warning" OFF)

include(cmake/targets.cmake)

add_subdirectory(core)
add_subdirectory(bench/reading)
if(ARCTOUR_BUILD_SERVICE)
  add_subdirectory(proto)
  add_subdirectory(server)
  add_subdirectory(client/cpp)
  add_subdirectory(client/cli)
  if(ARCTOUR_BUILD_TESTS)
    add_subdirectory(bench/load)
  endif()
endif()
if(PROJECT_IS_TOP_LEVEL)
  include(cmake/install.cmake)
endif()
