# Finds Protobuf and gRPC, for the folder that includes this.

# Generated code fits one version of the headers, so the compiler that lies beside them comes before
# any other on the PATH.
find_path(Protobuf_INCLUDE_DIR google/protobuf/message.h)
find_program(Protobuf_PROTOC_EXECUTABLE protoc HINTS ${Protobuf_INCLUDE_DIR}/../bin)

# Protobuf's own package knows which parts of Abseil it needs. Debian has only CMake's module.
find_package(Protobuf CONFIG QUIET)
if(NOT Protobuf_FOUND)
  find_package(Protobuf MODULE REQUIRED)
endif()

# Otherwise gRPC asks pkg-config for RE2, which on Debian 13 takes long to walk Abseil's libraries.
find_package(re2 CONFIG QUIET)
find_library(RE2_SHARED_LIBRARY libre2.so)
if(NOT TARGET re2::re2 AND RE2_SHARED_LIBRARY)
  add_library(re2::re2 SHARED IMPORTED)
  set_target_properties(re2::re2 PROPERTIES IMPORTED_LOCATION ${RE2_SHARED_LIBRARY})
endif()

find_package(gRPC CONFIG REQUIRED)
