if(ARCTOUR_BUILD_TESTS)
  arctour_program(ablation SOURCES ablation.cc LINKS arctour::formats arctour::routes)
  add_test(NAME ablation_runs COMMAND ablation 0.1 1 ${PROJECT_SOURCE_DIR}/examples/five.atsp)
endif()
