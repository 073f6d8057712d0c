find_package(Boost 1.81 CONFIG REQUIRED)

arctour_library(http
  SOURCES api.cc exchange.cc form.cc json.cc listener.cc port.cc relay.cc site_rules.cc socket.cc
          upload.cc
  LINKS arctour_server)
target_link_libraries(arctour_http PRIVATE absl::cleanup arctour_dashboard arctour_formats
                      Boost::headers nlohmann_json::nlohmann_json OpenSSL::SSL)
# The time goes to Protobuf and the readers, and optimising this would only slow the build.
target_compile_options(arctour_http PRIVATE -O1)
