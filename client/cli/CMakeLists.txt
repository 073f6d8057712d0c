find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)

arctour_program(arctour
  SOURCES check.cc connection.cc exit_code.cc generate.cc health.cc interrupt.cc jobs.cc
          local_network.cc main.cc networks.cc prepare.cc progress_display.cc report.cc request.cc
          solve.cc summary.cc timetable.cc trace.cc
  LINKS arctour::client arctour::formats arctour::generate arctour::model arctour::osm
        arctour::server absl::str_format absl::time CLI11::CLI11 nlohmann_json::nlohmann_json)
# Parsing flags takes no time, and optimising CLI11 takes long.
set_source_files_properties(main.cc PROPERTIES COMPILE_OPTIONS -O0
                            COMPILE_DEFINITIONS ARCTOUR_VERSION="${PROJECT_VERSION}")
set_source_files_properties(jobs.cc PROPERTIES COMPILE_OPTIONS -O0)  # Likewise nlohmann/json.
