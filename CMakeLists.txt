cmake_minimum_required(VERSION 3.22)
# FindHDF5 needs C enabled.
project(mnm VERSION 1.1.0 DESCRIPTION "Moderated Network Models" LANGUAGES C CXX)

# The source package needs no more than it must.
if(EXISTS ${PROJECT_SOURCE_DIR}/third_party)
    option(MNM_TESTS "Build the tests" OFF)
else()
    option(MNM_TESTS "Build the tests" ON)
endif()
option(MNM_MPI "Run on several machines, with MPI and Boost.MPI" ON)
option(MNM_OPTIONAL "Use the optional libraries that are found" ON)
option(MNM_WERROR "Treat compiler warnings as errors" OFF)
option(MNM_NATIVE "Compile for this processor only; the vector kernels are chosen at run time either way" OFF)
set(MNM_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(src/dependencies.cmake)
include(src/targets.cmake)
add_subdirectory(src)
include(src/install.cmake)

if(MNM_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
