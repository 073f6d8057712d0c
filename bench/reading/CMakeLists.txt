if(ARCTOUR_BUILD_TESTS)
  arctour_program(read_speed SOURCES read_speed.cc LINKS arctour::formats arctour::generate)
  add_test(NAME read_speed_runs COMMAND read_speed 100)
endif()
