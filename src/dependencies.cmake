# The compiler and the required libraries. All that is missing is named in one message.
include(CheckCXXSourceCompiles)

if((CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 11) OR
   (CMAKE_CXX_COMPILER_ID STREQUAL Clang AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 14))
    set(MNM_COMPILER_SUFFICES FALSE)
else()
    # Clang and Intel's compiler borrow the standard library of the system's GCC, which may be far older.
    set(CMAKE_REQUIRED_FLAGS ${CMAKE_CXX20_STANDARD_COMPILE_OPTION})
    check_cxx_source_compiles([[
        #include <memory_resource>
        #include <span>
        #include <thread>
        #if defined(_GLIBCXX_RELEASE) && _GLIBCXX_RELEASE < 11
        #error
        #endif
        int main() { return sizeof(std::jthread) == 0; }]] MNM_COMPILER_SUFFICES)
    unset(CMAKE_REQUIRED_FLAGS)
endif()
if(NOT MNM_COMPILER_SUFFICES)
    message(FATAL_ERROR
        " mnm needs GCC 11 or later, or Clang 14 or later with the C++ library of such a GCC.\n"
        " ${CMAKE_CXX_COMPILER} (${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}) is not enough.\n"
        " Load or install a newer compiler, name it in CXX, and delete ${PROJECT_BINARY_DIR}.")
endif()

set(missing "")
macro(mnm_lacks library package)
    string(APPEND missing "\n   ${library} (Debian: ${package})")
endmacro()

find_package(Threads REQUIRED)
find_package(HDF5 1.10.2 QUIET COMPONENTS C)
if(NOT HDF5_FOUND)
    mnm_lacks("HDF5 1.10.2 or later" libhdf5-dev)
endif()
find_package(Boost 1.74 QUIET CONFIG)
if(NOT Boost_FOUND)
    mnm_lacks("Boost 1.74 or later" libboost-dev)
endif()

# The header of a parallel HDF5, which is often the only one on a cluster, includes that of MPI.
if(MNM_MPI OR HDF5_IS_PARALLEL)
    set(MPI_CXX_SKIP_MPICXX ON)
    find_package(MPI QUIET COMPONENTS CXX)
    if(NOT MPI_CXX_FOUND)
        mnm_lacks("MPI, unless -DMNM_MPI=OFF" libopenmpi-dev)
    endif()
endif()
if(MNM_MPI)
    # Static archives, where there are any, keep the program's start quick.
    foreach(static ON OFF)
        set(Boost_USE_STATIC_LIBS ${static})
        if(MPI_CXX_FOUND AND NOT TARGET Boost::mpi)
            find_package(Boost 1.74 QUIET CONFIG COMPONENTS mpi serialization)
        endif()
    endforeach()
    if(NOT TARGET Boost::mpi)
        mnm_lacks("Boost.MPI built with that MPI, unless -DMNM_MPI=OFF" "libboost-mpi-dev, libboost-serialization-dev")
    endif()
endif()

# A library whose headers are enough. The source package carries them in third_party/<name> (see carry.cmake), and they
# are then used with DEFINE. Otherwise the library is the CMake package <name>, or with PLAIN its installed headers and
# any LIBRARY. HEADERS are the files and folders to carry; the library is found by the first.
#   mnm_small_library(<name> <target> <Debian package> HEADERS <paths> [PLAIN [LIBRARY <names>]] [VERSION <least>]
#                     [DEFINE <macro>])
macro(mnm_small_library name target package)
    cmake_parse_arguments(small "PLAIN" "VERSION;DEFINE" "HEADERS;LIBRARY" ${ARGN})
    list(GET small_HEADERS 0 header)
    if(EXISTS ${PROJECT_SOURCE_DIR}/third_party/${name})
        add_library(${target} INTERFACE IMPORTED)
        target_include_directories(${target} INTERFACE ${PROJECT_SOURCE_DIR}/third_party/${name})
        target_compile_definitions(${target} INTERFACE ${small_DEFINE})
    elseif(small_PLAIN)
        find_path(MNM_${name}_INCLUDE_DIR ${header})
        if(small_LIBRARY)
            find_library(MNM_${name}_LIBRARY NAMES ${small_LIBRARY})
        endif()
        if(MNM_${name}_INCLUDE_DIR AND NOT MNM_${name}_LIBRARY MATCHES NOTFOUND$)
            add_library(${target} INTERFACE IMPORTED)
            target_include_directories(${target} INTERFACE ${MNM_${name}_INCLUDE_DIR})
            target_link_libraries(${target} INTERFACE ${MNM_${name}_LIBRARY})
        endif()
    else()
        # Asked for a version, some packages refuse their later ones: Eigen 5 does not answer to 3.4.
        find_package(${name} QUIET CONFIG)
    endif()
    if(NOT TARGET ${target} OR (${name}_VERSION AND ${name}_VERSION VERSION_LESS "${small_VERSION}"))
        string(REGEX REPLACE ".+" " \\0 or later" least "${small_VERSION}")
        mnm_lacks("${name}${least}" ${package})
    elseif(NOT EXISTS ${PROJECT_SOURCE_DIR}/third_party/${name})
        list(APPEND CPACK_MNM_CARRIED ${name})
        get_target_property(CPACK_MNM_${name}_FOLDERS ${target} INTERFACE_INCLUDE_DIRECTORIES)
        set(CPACK_MNM_${name}_HEADERS ${small_HEADERS})
        set(CPACK_MNM_${name}_NOTICE /usr/share/doc/${package}/copyright)
    endif()
endmacro()

mnm_small_library(CLI11 CLI11::CLI11 libcli11-dev HEADERS CLI VERSION 2.1)
mnm_small_library(Eigen3 Eigen3::Eigen libeigen3-dev HEADERS Eigen VERSION 3.4)
mnm_small_library(FastFloat FastFloat::fast_float libfast-float-dev HEADERS fast_float)
mnm_small_library(fmt fmt::fmt libfmt-dev HEADERS fmt DEFINE FMT_HEADER_ONLY)
mnm_small_library(nlohmann_json nlohmann_json::nlohmann_json nlohmann-json3-dev HEADERS nlohmann VERSION 3.10)
mnm_small_library(Random123 mnm::random123 librandom123-dev HEADERS Random123 PLAIN)
mnm_small_library(tomlplusplus tomlplusplus::tomlplusplus libtomlplusplus-dev HEADERS toml++ VERSION 3.3)
mnm_small_library(xxHash mnm::xxhash libxxhash-dev HEADERS xxhash.h PLAIN LIBRARY libxxhash.a xxhash DEFINE XXH_INLINE_ALL)
# zlib itself is wherever HDF5 is, though its headers may not be.
mnm_small_library(zlib mnm::zlib zlib1g-dev HEADERS zlib.h zconf.h PLAIN)
find_library(MNM_LIB_z NAMES libz.a z libz.so.1)
find_library(MNM_SHARED_ZLIB NAMES z libz.so.1)
if(TARGET mnm::zlib AND MNM_SHARED_ZLIB)
    # The archive starts sooner, but its code cannot be part of a shared library.
    target_link_libraries(mnm::zlib INTERFACE
                          "$<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,${MNM_LIB_z},${MNM_SHARED_ZLIB}>")
elseif(TARGET mnm::zlib)
    mnm_lacks(zlib zlib1g-dev)
endif()

if(MNM_TESTS)
    find_package(GTest QUIET)
    if(NOT GTest_FOUND)
        mnm_lacks("GoogleTest, unless -DMNM_TESTS=OFF" libgtest-dev)
    endif()
    # Debian's Python packages belong to the system's interpreter, which need not be the first on PATH.
    find_program(MNM_PYTHON python3 HINTS /usr/bin)
    if(NOT MNM_PYTHON)
        mnm_lacks("Python 3, unless -DMNM_TESTS=OFF" python3)
    endif()
endif()

if(missing)
    message(FATAL_ERROR
        " mnm needs these, which are missing or too old:${missing}\n"
        " Install them or load their modules; -DCMAKE_PREFIX_PATH=FOLDER names other places to look.\n"
        " The source package needs only MPI, Boost and HDF5. See docs/guide/install.md.")
endif()
