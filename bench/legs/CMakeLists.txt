if(ARCTOUR_BUILD_TESTS)
  arctour_program(print_legs SOURCES print_legs.cc LINKS arctour::formats arctour::network)
  arctour_program(time_legs SOURCES time_legs.cc LINKS arctour::formats arctour::network)
endif()
