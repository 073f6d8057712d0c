# Finds Protobuf and gRPC, for the folder that includes this.

# Generated code fits one version of the headers, so the compiler that lies beside them comes before
# any other on the PATH.
find_path(Protobuf_INCLUDE_DIR google/protobuf/message.h)
find_program(Protobuf_PROTOC_EXECUTABLE protoc HINTS ${Protobuf_INCLUDE_DIR}/../bin)

# Protobuf's own package knows which parts of Abseil it needs. Debian has none, but CMake's module serves.
find_package(Protobuf CONFIG QUIET)
if(NOT Protobuf_FOUND)
  find_package(Protobuf MODULE REQUIRED)
endif()
find_package(gRPC CONFIG REQUIRED)
