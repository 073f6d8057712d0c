# The dashboard's files, as the library arctour_dashboard. Building needs neither Node nor npm.

set(assets)
if(ARCTOUR_BUILD_DASHBOARD)
  find_program(ESBUILD esbuild REQUIRED)
  find_file(CHART_JS chart.min.js PATH_SUFFIXES share/javascript/chart.js
            PATHS ${CMAKE_SYSTEM_PREFIX_PATH} REQUIRED)
  find_path(LEAFLET leaflet.min.js PATH_SUFFIXES share/javascript/leaflet
            PATHS ${CMAKE_SYSTEM_PREFIX_PATH} REQUIRED)

  file(GLOB scripts CONFIGURE_DEPENDS *.ts)
  set(bundle ${CMAKE_CURRENT_BINARY_DIR}/dashboard.js)
  add_custom_command(
    OUTPUT ${bundle}
    COMMAND ${ESBUILD} main.ts --bundle --minify --target=es2020 --log-level=warning
            --outfile=${bundle}
    WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
    DEPENDS ${scripts})

  set(pages index.html dashboard.css icon.svg)
  set(example addresses.csv town.gr town.co town.stops)
  list(TRANSFORM pages PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
  list(TRANSFORM example PREPEND ${PROJECT_SOURCE_DIR}/examples/)
  set(assets ${pages} ${example} ${bundle} ${CHART_JS} ${LEAFLET}/leaflet.min.js
             ${LEAFLET}/leaflet.css)
endif()

add_custom_command(
  OUTPUT assets.cc
  COMMAND ${CMAKE_COMMAND} "-DFILES=${assets}" -DOUTPUT=assets.cc
          -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
  DEPENDS ${assets} embed.cmake
  VERBATIM)
arctour_library(dashboard SOURCES ${CMAKE_CURRENT_BINARY_DIR}/assets.cc)
