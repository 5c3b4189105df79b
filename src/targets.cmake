# Settings that every target of the project shares.
function(mnm_configure target)
    target_compile_features(${target} PUBLIC cxx_std_20)
    set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF POSITION_INDEPENDENT_CODE ON
                                               CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
    target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
    # Options structs are filled with designated initialisers that leave the other fields at their defaults.
    target_compile_options(${target} PRIVATE -Wall -Wextra -Wno-missing-field-initializers -fno-math-errno
                           $<$<BOOL:${MNM_WERROR}>:-Werror> $<$<BOOL:${MNM_NATIVE}>:-march=native>)
    target_compile_definitions(${target} PRIVATE $<$<CONFIG:Debug>:MNM_SLOW_ASSERTIONS>)
    if(MNM_SANITIZE)
        target_compile_definitions(${target} PRIVATE MNM_SLOW_ASSERTIONS)
        target_compile_options(${target} PRIVATE -fsanitize=${MNM_SANITIZE} -fno-sanitize-recover=all)
        target_link_options(${target} PRIVATE -fsanitize=${MNM_SANITIZE})
    endif()
endfunction()

# One folder of src as the static library mnm::<name>. Unless SOURCES lists them, it has the .cpp files of the folder
# and of those sub-folders that have no CMakeLists.txt. HOT folders hold number crunching and are optimised harder;
# the others compile faster for it.
#   mnm_library(<name> [HOT] [SOURCES <files>] [PUBLIC <libraries>] [PRIVATE <libraries>])
function(mnm_library name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "HOT" "" "SOURCES;PUBLIC;PRIVATE")
    if(NOT arg_SOURCES)
        file(GLOB files CONFIGURE_DEPENDS *.cpp */*.cpp)
        foreach(file IN LISTS files)
            cmake_path(GET file PARENT_PATH folder)
            if(folder STREQUAL CMAKE_CURRENT_SOURCE_DIR OR NOT EXISTS ${folder}/CMakeLists.txt)
                list(APPEND arg_SOURCES ${file})
            endif()
        endforeach()
    endif()
    add_library(mnm_${name} STATIC ${arg_SOURCES})
    add_library(mnm::${name} ALIAS mnm_${name})
    mnm_configure(mnm_${name})
    target_link_libraries(mnm_${name} PUBLIC ${arg_PUBLIC} PRIVATE ${arg_PRIVATE})
    if(NOT arg_HOT)
        target_compile_options(mnm_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
    endif()
endfunction()
