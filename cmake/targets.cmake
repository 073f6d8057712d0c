# How every library, program and test of the project is declared.

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)  # There are none, and scanning would split the unity builds.

find_program(CCACHE ccache)
if(PROJECT_IS_TOP_LEVEL AND CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With paths relative to the checkout, one cache serves every clone.
  set(CMAKE_CXX_COMPILER_LAUNCHER
      env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${CCACHE})
endif()

find_package(Threads REQUIRED)
find_package(absl REQUIRED)
if(ARCTOUR_BUILD_TESTS)
  enable_testing()
  include(GoogleTest)
  find_package(GTest REQUIRED)
  find_package(rapidcheck REQUIRED)
endif()

if(PROJECT_IS_TOP_LEVEL)
  # What `./run build` builds: the programs that are shipped.
  add_custom_target(programs)
endif()

function(arctour_compile_settings target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_include_directories(${target} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  # Most of the time goes to the same large headers, so a target's files are compiled together, and
  # share one anonymous namespace.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 16)
  # GCC takes the files of a unit for headers.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
  # No fused multiply-add: a seed must give the same tour on x86-64 and arm64.
  target_compile_options(${target} PRIVATE -Wall -Wextra -ffp-contract=off
                         $<$<BOOL:${ARCTOUR_WARNINGS_AS_ERRORS}>:-Werror>)
endfunction()

# arctour_library(NAME SOURCES a.cc ... [LINKS target ...]) declares the library arctour_NAME.
function(arctour_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINKS")
  add_library(arctour_${name} STATIC ${arg_SOURCES})
  add_library(arctour::${name} ALIAS arctour_${name})
  arctour_compile_settings(arctour_${name})
  target_link_libraries(arctour_${name} PUBLIC ${arg_LINKS})
endfunction()

# arctour_program(NAME SOURCES a.cc ... [LINKS target ...]) declares the program bin/NAME.
function(arctour_program name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LINKS")
  add_executable(${name} ${arg_SOURCES})
  arctour_compile_settings(${name})
  target_link_libraries(${name} PRIVATE ${arg_LINKS})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  if(PROJECT_IS_TOP_LEVEL AND name MATCHES "^arctour(-server)?$")
    add_dependencies(programs ${name})
  endif()
endfunction()

# arctour_test(NAME SOURCES a_test.cc ... [LINKS target ...] [LABEL threads]) declares NAME_test.
# Tests labelled `threads` also run under ThreadSanitizer; the target `threads_tests` builds them.
function(arctour_test name)
  if(NOT ARCTOUR_BUILD_TESTS)
    return()
  endif()
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "LABEL" "SOURCES;LINKS")
  add_executable(${name}_test ${arg_SOURCES})
  arctour_compile_settings(${name}_test)
  # Optimising a test costs more time than it saves.
  target_compile_options(${name}_test PRIVATE -O0)
  target_link_libraries(${name}_test PRIVATE ${arg_LINKS} GTest::gmock_main rapidcheck)
  if(NOT arg_LABEL)
    set(arg_LABEL plain)
  endif()
  if(NOT TARGET ${arg_LABEL}_tests)
    add_custom_target(${arg_LABEL}_tests)
  endif()
  add_dependencies(${arg_LABEL}_tests ${name}_test)
  gtest_discover_tests(${name}_test DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES LABELS ${arg_LABEL} TIMEOUT 300 ENVIRONMENT RC_PARAMS=seed=1)
endfunction()
