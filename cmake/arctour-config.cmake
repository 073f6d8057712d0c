# find_package(arctour [COMPONENTS core client]) gives arctour::core and arctour::client.
# Asking for `core` alone needs no gRPC.

include(CMakeFindDependencyMacro)

find_dependency(Threads)
find_dependency(absl)
include(${CMAKE_CURRENT_LIST_DIR}/core.cmake)

if(EXISTS ${CMAKE_CURRENT_LIST_DIR}/client.cmake AND NOT arctour_FIND_COMPONENTS STREQUAL "core")
  enable_language(C)  # Debian's gRPC package looks for C libraries.
  find_package(Protobuf CONFIG QUIET)  # As in find_grpc.cmake.
  if(NOT Protobuf_FOUND)
    find_dependency(Protobuf MODULE)
  endif()
  find_dependency(gRPC CONFIG)
  include(${CMAKE_CURRENT_LIST_DIR}/client.cmake)
endif()

foreach(arctour_component IN LISTS arctour_FIND_COMPONENTS)
  if(arctour_FIND_REQUIRED_${arctour_component} AND NOT TARGET arctour::${arctour_component})
    set(arctour_FOUND FALSE)
    set(arctour_NOT_FOUND_MESSAGE "This installation has no component ${arctour_component}.")
  endif()
endforeach()
