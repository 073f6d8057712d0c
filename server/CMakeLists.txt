# A library for each folder, each linking only those above it.

include(${PROJECT_SOURCE_DIR}/cmake/find_grpc.cmake)
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(PostgreSQL REQUIRED)
find_package(spdlog REQUIRED)
find_package(SQLite3 REQUIRED)
if(NOT TARGET SQLite3::SQLite3)  # Older versions of CMake have only the name that is now deprecated.
  add_library(SQLite3::SQLite3 ALIAS SQLite::SQLite3)
endif()
find_package(ZLIB REQUIRED)
# Its CMake package would also demand the HTTP server and client that we do not use.
find_library(PROMETHEUS_CORE prometheus-cpp-core REQUIRED)
add_compile_definitions(ARCTOUR_VERSION="${PROJECT_VERSION}")
# Asio 1.74 would use std::result_of, which C++20 has removed.
add_compile_definitions(BOOST_ASIO_HAS_STD_INVOKE_RESULT)

function(server_folder name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINKS")
  list(TRANSFORM arg_SOURCES PREPEND ${name}/)
  arctour_library(${name} SOURCES ${arg_SOURCES} LINKS ${arg_LINKS})
  set_target_properties(arctour_${name} PROPERTIES UNITY_BUILD_BATCH_SIZE 0)  # One unit for all.
  # With ThreadSanitizer, GCC warns of Asio's fences.
  target_compile_options(arctour_${name} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-tsan>)
endfunction()

# The messages of gRPC's health and reflection services, whose definitions gRPC does not install.
set(standard_protos ${CMAKE_CURRENT_BINARY_DIR}/standard)
configure_file(api/standard/health.proto ${standard_protos}/grpc/health/v1/health.proto COPYONLY)
foreach(version v1 v1alpha)
  configure_file(api/standard/reflection.proto.in
                 ${standard_protos}/grpc/reflection/${version}/reflection.proto @ONLY)
endforeach()
set(standard_sources)
foreach(stem grpc/health/v1/health grpc/reflection/v1/reflection grpc/reflection/v1alpha/reflection)
  set(out ${CMAKE_CURRENT_BINARY_DIR}/${stem})
  add_custom_command(
    OUTPUT ${out}.pb.cc ${out}.pb.h
    COMMAND protobuf::protoc -I ${standard_protos} --cpp_out=${CMAKE_CURRENT_BINARY_DIR}
            ${stem}.proto
    DEPENDS ${standard_protos}/${stem}.proto)
  list(APPEND standard_sources ${out}.pb.cc ${out}.pb.h)
endforeach()
arctour_library(standard_proto SOURCES ${standard_sources} LINKS protobuf::libprotobuf)
set_target_properties(arctour_standard_proto PROPERTIES UNITY_BUILD OFF)
target_include_directories(arctour_standard_proto SYSTEM
                           PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)

server_folder(config SOURCES address.cc credentials.cc machine.cc
              LINKS absl::cleanup absl::statusor absl::strings OpenSSL::Crypto)
server_folder(async SOURCES executor.cc LINKS Boost::headers Threads::Threads)
server_folder(solves SOURCES admission.cc job.cc memory_budget.cc networks.cc pool.cc
                             recent_calls.cc watchable.cc
              LINKS arctour_async arctour_config arctour_core absl::random_random)
server_folder(store SOURCES postgresql.cc rows.cc sqlite.cc store.cc
              LINKS arctour_async arctour_convert OpenSSL::Crypto PostgreSQL::PostgreSQL
                    SQLite3::SQLite3 ZLIB::ZLIB)
server_folder(telemetry SOURCES job_log.cc log.cc metrics.cc
              LINKS arctour_convert arctour_solves absl::time nlohmann_json::nlohmann_json
                    ${PROMETHEUS_CORE} spdlog::spdlog)
server_folder(networks SOURCES network_files.cc LINKS arctour_osm arctour_telemetry)
server_folder(jobs SOURCES attempt.cc call_view.cc jobs.cc runner.cc watches.cc
              LINKS arctour_store arctour_telemetry)
server_folder(api SOURCES call.cc job_service.cc network_service.cc reflection_service.cc response.cc
                          solver_service.cc
              LINKS arctour_jobs arctour_standard_proto)
server_folder(rpc SOURCES grpc_port.cc parsed_size.cc transport.cc LINKS arctour_api gRPC::grpc)
add_subdirectory(dashboard)
server_folder(http SOURCES api.cc body.cc connection.cc download.cc exchange.cc form.cc json.cc
                           line.cc loose_json.cc pages.cc ports.cc routes.cc site_rules.cc streets.cc
                           trip_answer.cc trip_query.cc upload.cc
              LINKS arctour_api arctour_dashboard arctour_formats arctour_network OpenSSL::SSL
                    ZLIB::ZLIB)
if(Boost_VERSION VERSION_LESS 1.81)  # Its string_view does not convert to the standard one.
  target_compile_definitions(arctour_http PUBLIC BOOST_BEAST_USE_STD_STRING_VIEW)
endif()
# Boost 1.74 does not know that Clang has coroutines.
target_compile_definitions(arctour_http PUBLIC BOOST_ASIO_HAS_CO_AWAIT=1
                           BOOST_ASIO_HAS_STD_COROUTINE=1)

arctour_library(server SOURCES in_process_server.cc server.cc
                LINKS arctour_http arctour_networks arctour_rpc)
arctour_program(arctour-server SOURCES config/flags.cc main.cc
                LINKS arctour_server CLI11::CLI11 gRPC::gpr)
if(TARGET absl::log_initialize)
  target_link_libraries(arctour-server PRIVATE absl::log_globals absl::log_initialize
                        absl::log_sink_registry)
endif()

# Where the time goes to libraries, or the code runs once, optimising would only slow the build.
target_compile_options(arctour_http PRIVATE -O1)
target_compile_options(arctour_standard_proto PRIVATE -O0)
target_compile_options(arctour-server PRIVATE -O0)

add_subdirectory(tests)
