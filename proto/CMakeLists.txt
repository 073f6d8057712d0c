# The generated messages and stubs, as the library arctour_proto.

include(${PROJECT_SOURCE_DIR}/cmake/find_grpc.cmake)

set(protos arctour/v1/jobs.proto arctour/v1/networks.proto arctour/v1/solver.proto)

set(generated)
foreach(proto IN LISTS protos)
  string(REGEX REPLACE "\\.proto$" "" stem ${CMAKE_CURRENT_BINARY_DIR}/${proto})
  set(outputs ${stem}.pb.cc ${stem}.pb.h ${stem}.grpc.pb.cc ${stem}.grpc.pb.h)
  add_custom_command(
    OUTPUT ${outputs}
    COMMAND protobuf::protoc -I ${CMAKE_CURRENT_SOURCE_DIR} -I ${Protobuf_INCLUDE_DIR}
            --cpp_out=${CMAKE_CURRENT_BINARY_DIR} --grpc_out=${CMAKE_CURRENT_BINARY_DIR}
            --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin> ${proto}
    DEPENDS ${protos})
  list(APPEND generated ${outputs})
endforeach()

arctour_library(proto SOURCES ${generated} LINKS gRPC::grpc++ protobuf::libprotobuf)
set_target_properties(arctour_proto PROPERTIES UNITY_BUILD OFF)
target_include_directories(arctour_proto SYSTEM
                           PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)

arctour_library(convert SOURCES convert.cc unknown_fields.cc
                LINKS arctour_proto arctour_model absl::statusor absl::strings)
arctour_test(convert SOURCES convert_test.cc LINKS arctour_convert)
