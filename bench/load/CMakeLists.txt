arctour_program(load-driver SOURCES driver.cc sample.cc
                LINKS arctour_client arctour_convert absl::strings)
# The server's tests drive a rolling restart with it.
if(TARGET programs)
  add_dependencies(programs load-driver)
endif()
