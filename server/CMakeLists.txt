find_package(CLI11 REQUIRED)
find_package(gRPC CONFIG REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(Protobuf REQUIRED)
find_package(spdlog REQUIRED)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)
# Its CMake package would also demand the HTTP server and client that we do not use.
find_library(PROMETHEUS_CORE prometheus-cpp-core REQUIRED)

# The messages of gRPC's health and reflection services, from the package grpc-proto.
find_path(GRPC_PROTO_DIR grpc/health/v1/health.proto PATH_SUFFIXES share/grpc-proto
          PATHS ${CMAKE_SYSTEM_PREFIX_PATH} REQUIRED)
set(standard_sources)
foreach(stem grpc/health/v1/health grpc/reflection/v1/reflection grpc/reflection/v1alpha/reflection)
  set(out ${CMAKE_CURRENT_BINARY_DIR}/${stem})
  add_custom_command(
    OUTPUT ${out}.pb.cc ${out}.pb.h
    COMMAND protobuf::protoc -I ${GRPC_PROTO_DIR} --cpp_out=${CMAKE_CURRENT_BINARY_DIR}
            ${stem}.proto)
  list(APPEND standard_sources ${out}.pb.cc ${out}.pb.h)
endforeach()
arctour_library(standard_proto SOURCES ${standard_sources} LINKS protobuf::libprotobuf)
target_include_directories(arctour_standard_proto SYSTEM
                           PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)

# Jobs, workers and memory: no gRPC and no Protobuf.
arctour_library(pool SOURCES admission.cc job.cc machine.cc memory_budget.cc pool.cc
                LINKS arctour_model absl::random_random absl::statusor absl::strings
                      Threads::Threads)

add_subdirectory(store)

arctour_library(server
  SOURCES address.cc admin_port.cc credentials.cc in_process_server.cc job_log.cc log.cc metrics.cc
          server.cc rpc/call.cc rpc/parsed_size.cc rpc/reflection_service.cc rpc/router.cc
          rpc/solver_service.cc rpc/transport.cc
          jobs/attempt.cc jobs/errands.cc jobs/jobs.cc jobs/messages.cc jobs/mirrors.cc
          jobs/recent_calls.cc jobs/runner.cc rpc/job_service.cc
  LINKS arctour_core arctour_convert arctour_pool arctour_standard_proto arctour_store)
target_link_libraries(arctour_server PRIVATE absl::cleanup absl::time gRPC::grpc
                      nlohmann_json::nlohmann_json OpenSSL::Crypto PkgConfig::httplib
                      ${PROMETHEUS_CORE} spdlog::spdlog)

add_subdirectory(dashboard)
add_subdirectory(http)

arctour_program(arctour-server SOURCES flags.cc main.cc LINKS arctour_http CLI11::CLI11 gRPC::gpr)
set_source_files_properties(flags.cc metrics.cc server.cc PROPERTIES
                            COMPILE_DEFINITIONS ARCTOUR_VERSION="${PROJECT_VERSION}")
# Runs once, and optimising it takes longer than all of its runs.
set_source_files_properties(flags.cc PROPERTIES COMPILE_OPTIONS -O0)

arctour_test(pool SOURCES pool_test.cc LINKS arctour_pool LABEL threads)
arctour_test(server SOURCES server_test.cc rpc/tsan_suppressions.cc LINKS arctour_server
             LABEL threads)
arctour_test(server_parts
  SOURCES address_test.cc history_test.cc log_test.cc machine_test.cc memory_budget_test.cc
          rpc/parsed_size_test.cc
  LINKS arctour_server)
