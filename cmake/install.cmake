# What `cmake --install` lays down, and the Debian package.
#
# The component `runtime` is the programs, and is all that the .deb holds. `development` is the
# libraries and headers behind find_package(arctour).

include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/arctour)
set(header_folder ${CMAKE_INSTALL_INCLUDEDIR}/arctour)

# Installs a library, and those of ours that it links, unless an earlier call has.
function(arctour_install_library target export)
  if(NOT target MATCHES "^arctour(_|::)(.+)$")
    return()
  endif()
  set(name ${CMAKE_MATCH_2})
  get_target_property(installed arctour_${name} EXPORT_NAME)
  if(installed)
    return()
  endif()
  set_target_properties(arctour_${name} PROPERTIES EXPORT_NAME ${name})
  install(TARGETS arctour_${name} EXPORT ${export}
          ARCHIVE COMPONENT development INCLUDES DESTINATION ${header_folder})
  get_target_property(links arctour_${name} INTERFACE_LINK_LIBRARIES)
  foreach(link IN LISTS links)
    string(REGEX REPLACE "^\\$<LINK_ONLY:(.*)>$" "\\1" link ${link})
    arctour_install_library(${link} ${export})
  endforeach()
endfunction()

# One component of find_package(arctour): the library arctour::NAME, and its public headers.
function(arctour_install_component name)
  arctour_install_library(arctour_${name} ${name})
  install(EXPORT ${name} NAMESPACE arctour:: DESTINATION ${package_folder} COMPONENT development)
  foreach(header IN LISTS ARGN)
    cmake_path(GET header PARENT_PATH folder)
    install(FILES ${header} DESTINATION ${header_folder}/${folder} COMPONENT development)
  endforeach()
endfunction()

file(GLOB model_headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} core/model/*.h)
arctour_install_component(core core/solve.h core/network/network.h ${model_headers})
if(ARCTOUR_BUILD_SERVICE)
  arctour_install_component(client client/cpp/client.h client/cpp/job_client.h)
endif()
write_basic_package_version_file(arctour-config-version.cmake COMPATIBILITY SameMinorVersion)
install(FILES cmake/arctour-config.cmake ${PROJECT_BINARY_DIR}/arctour-config-version.cmake
        DESTINATION ${package_folder} COMPONENT development)

if(NOT ARCTOUR_BUILD_SERVICE)
  return()
endif()

install(TARGETS arctour arctour-server COMPONENT runtime)
install(DIRECTORY examples DESTINATION ${CMAKE_INSTALL_DATADIR}/arctour COMPONENT runtime)
install(DIRECTORY proto/arctour DESTINATION ${CMAKE_INSTALL_DATADIR}/arctour/proto
        COMPONENT runtime)
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright COMPONENT runtime)
# The terms of the Debian packages whose code is compiled into the programs. Debian's slim images
# keep only those documents that are named `copyright`.
foreach(package libcadical-dev libcli11-dev libjs-chart.js libjs-leaflet libnanoflann-dev
                libosmium2-dev libprotozero-dev libxxhash-dev nlohmann-json3-dev)
  install(FILES /usr/share/doc/${package}/copyright OPTIONAL
          DESTINATION ${CMAKE_INSTALL_DOCDIR}/third-party/${package} COMPONENT runtime)
endforeach()
install(FILES deploy/debian/arctour-server.service DESTINATION lib/systemd/system
        COMPONENT runtime)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The arctour project")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_STRIP_FILES ON)
set(CPACK_COMPONENTS_ALL runtime)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_RUNTIME_PACKAGE_NAME arctour)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "A gRPC server and a command line for the asymmetric travelling salesman problem.")
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS ca-certificates)
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA
    ${PROJECT_SOURCE_DIR}/deploy/debian/postinst ${PROJECT_SOURCE_DIR}/deploy/debian/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
