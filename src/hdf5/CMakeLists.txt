# The C library, for code that includes hdf5.h. The shared one loads curl and some thirty others, which takes longer
# than a small fit, so the archive beside it is preferred if it links.
add_library(mnm_libhdf5 INTERFACE)
add_library(mnm::libhdf5 ALIAS mnm_libhdf5)
target_include_directories(mnm_libhdf5 SYSTEM INTERFACE ${HDF5_INCLUDE_DIRS})

if(HDF5_IS_PARALLEL)
    target_link_libraries(mnm_libhdf5 INTERFACE MPI::MPI_CXX)
endif()

list(GET HDF5_C_LIBRARIES 0 shared)
string(REGEX REPLACE "\\.so[.0-9]*$" ".a" archive ${shared})
if(archive STREQUAL shared)
    set(shared ${HDF5_C_LIBRARIES})  # There is only the archive, with what it needs.
elseif(EXISTS ${archive} AND NOT HDF5_IS_PARALLEL)
    set(CMAKE_REQUIRED_LIBRARIES ${archive})
    foreach(name sz aec z)
        find_library(MNM_LIB_${name} NAMES lib${name}.a ${name})
        if(MNM_LIB_${name})
            list(APPEND CMAKE_REQUIRED_LIBRARIES ${MNM_LIB_${name}})
        endif()
    endforeach()
    list(APPEND CMAKE_REQUIRED_LIBRARIES Threads::Threads ${CMAKE_DL_LIBS} m)
    set(CMAKE_REQUIRED_INCLUDES ${HDF5_INCLUDE_DIRS})
    include(CheckCSourceCompiles)
    check_c_source_compiles("#include <hdf5.h>\nint main(void) { return H5Fopen(\"\", 0, 0) < 0; }" MNM_STATIC_HDF5)
endif()
# The archive's code cannot be part of a shared library.
set(static "$<AND:$<BOOL:${MNM_STATIC_HDF5}>,$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>>")
target_link_libraries(mnm_libhdf5 INTERFACE "$<IF:${static},${CMAKE_REQUIRED_LIBRARIES},${shared}>")

mnm_library(hdf5 PUBLIC mnm::base PRIVATE mnm::libhdf5)
