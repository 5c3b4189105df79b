# What `cmake --install` puts in place, and the packages that `cpack` makes of it.

# The program finds libraries from a cluster's modules without them being loaded.
set_target_properties(mnm mnm_api PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS mnm)
install(FILES ${PROJECT_BINARY_DIR}/mnm.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${PROJECT_BINARY_DIR}/mnm.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME mnm)
install(DIRECTORY jobs DESTINATION ${CMAKE_INSTALL_DATADIR}/mnm FILES_MATCHING PATTERN *.toml PATTERN packages EXCLUDE)
install(DIRECTORY slurm DESTINATION ${CMAKE_INSTALL_DATADIR}/mnm USE_SOURCE_PERMISSIONS)
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})

include(CMakePackageConfigHelpers)
write_basic_package_version_file(mnmConfigVersion.cmake COMPATIBILITY SameMajorVersion)
install(TARGETS mnm_api EXPORT mnm)
install(DIRECTORY src/api/include/ TYPE INCLUDE)
install(EXPORT mnm NAMESPACE mnm:: FILE mnmConfig.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/mnm)
install(FILES ${PROJECT_BINARY_DIR}/mnmConfigVersion.cmake DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/mnm)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The mnm project" CACHE STRING "The maintainer named in the Debian package")
set(CPACK_PACKAGE_DESCRIPTION "Estimates networks whose edges depend on other variables, on threads or MPI ranks.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(MNM_MPI)
    set(CPACK_DEBIAN_PACKAGE_DEPENDS openmpi-bin)
endif()

# Optional libraries are loaded on first use, where dpkg-shlibdeps cannot see them. A -dev package names its library as
# the dependency of its own version.
set(recommended "")
file(STRINGS jobs/packages/optional.txt optional REGEX "^[a-z]")
foreach(package IN LISTS optional)
    execute_process(COMMAND dpkg-query --show --showformat "\${Depends}" ${package} OUTPUT_VARIABLE depends ERROR_QUIET)
    if(NOT package MATCHES "-dev$")
        list(APPEND recommended ${package})
    elseif(MNM_OPTIONAL AND depends MATCHES "(lib[^ ,]+) \\(= ")
        list(APPEND recommended ${CMAKE_MATCH_1})
    endif()
endforeach()
list(JOIN recommended ", " CPACK_DEBIAN_PACKAGE_RECOMMENDS)

set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/src/carry.cmake)
set(CPACK_SOURCE_PACKAGE_FILE_NAME mnm-${PROJECT_VERSION})
string(REGEX REPLACE "[][.*+?^$()|]" "\\\\\\0" source_pattern ${PROJECT_SOURCE_DIR})
set(CPACK_SOURCE_IGNORE_FILES "^${source_pattern}/build[^/]*/" "^${source_pattern}/\\.git(/|$)"
    "^${source_pattern}/.*(__pycache__|_cache/|node_modules/)" "^${source_pattern}/[^/]*\\.(h5|csv|deb|gz|journal)$")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
