find_package(FastFloat REQUIRED)
find_package(ZLIB REQUIRED)
find_library(MNM_LIB_z NAMES libz.a z REQUIRED)

mnm_library(input
    SOURCES
        formats/converted.cpp formats/hdf5_table.cpp formats/hdf5_values.cpp formats/r_data.cpp formats/r_value.cpp
        formats/scanner.cpp formats/text.cpp prepare/complete_rows.cpp prepare/missing_codes.cpp prepare/prepare.cpp
        prepare/prepare_like.cpp prepare/roles.cpp prepare/suspicions.cpp prepare/typing.cpp read.cpp
        stream/encoding.cpp stream/optional_library.cpp stream/source.cpp stream/unpack.cpp table/column_builder.cpp
        table/header.cpp table/limits.cpp table/raw_table.cpp table/spelling.cpp table/table_builder.cpp table/tidy.cpp
    PUBLIC mnm::data mnm::hdf5
    PRIVATE FastFloat::fast_float mnm::libhdf5 ${MNM_LIB_z} ${CMAKE_DL_LIBS})
target_include_directories(mnm_input SYSTEM PRIVATE ${ZLIB_INCLUDE_DIRS})
# Nearly all the time of reading a text is spent here.
set_source_files_properties(formats/scanner.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O3>)

# Looks for a library that is loaded on first use. If it is there, sets has_<name> and defines MNM_<NAME> as the path
# to load: that of its major version, which stays valid through updates.
function(mnm_loadable name library header package)
    if(NOT MNM_OPTIONAL)
        return()
    endif()
    find_library(MNM_${name}_LIBRARY ${CMAKE_SHARED_LIBRARY_PREFIX}${library}${CMAKE_SHARED_LIBRARY_SUFFIX})
    find_path(MNM_${name}_INCLUDE_DIR ${header})
    if(NOT MNM_${name}_LIBRARY OR NOT MNM_${name}_INCLUDE_DIR)
        message(STATUS "Without ${package}, the file formats that need it cannot be read")
        return()
    endif()
    file(REAL_PATH ${MNM_${name}_LIBRARY} file)
    string(REGEX REPLACE "(\\.so\\.[0-9]+)[.0-9]*$" "\\1" major ${file})
    if(EXISTS ${major})
        set(file ${major})
    endif()
    target_compile_definitions(mnm_input PRIVATE MNM_${name}="${file}")
    target_include_directories(mnm_input SYSTEM PRIVATE ${MNM_${name}_INCLUDE_DIR})
    set(has_${name} TRUE PARENT_SCOPE)
endfunction()

mnm_loadable(BZ2 bz2 bzlib.h libbz2-dev)
mnm_loadable(EXPAT expat expat.h libexpat1-dev)
mnm_loadable(LZMA lzma lzma.h liblzma-dev)
mnm_loadable(READSTAT readstat readstat.h libreadstat-dev)
mnm_loadable(ZIP zip zip.h libzip-dev)
if(has_EXPAT AND has_ZIP)
    target_sources(mnm_input PRIVATE formats/sheet.cpp formats/xlsx.cpp formats/xml.cpp)
endif()
if(has_READSTAT)
    target_sources(mnm_input PRIVATE formats/spss_stata_sas.cpp)
endif()
