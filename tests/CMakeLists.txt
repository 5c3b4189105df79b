include(GoogleTest)

set(test_environment
    MNM=${PROJECT_BINARY_DIR}/mnm
    MNM_BUILD=${PROJECT_BINARY_DIR}
    MNM_MPI=$<BOOL:${MNM_MPI}>
    MNM_SANITIZE=${MNM_SANITIZE}
    PYTHONDONTWRITEBYTECODE=1)

set(test_seconds 600)
if(MNM_SANITIZE)
    set(test_seconds 3600)
endif()

# The unit tests of one folder as the program test_<name>, run from the project's root.
#   mnm_unit_tests(<name> SOURCES <files> LIBRARIES <libraries>)
function(mnm_unit_tests name)
    cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
    add_executable(test_${name} ${arg_SOURCES})
    mnm_configure(test_${name})
    target_include_directories(test_${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
    target_compile_options(test_${name} PRIVATE $<$<CONFIG:Release>:-O1>)
    target_link_libraries(test_${name} PRIVATE ${arg_LIBRARIES} GTest::gtest_main)
    gtest_discover_tests(test_${name} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                         WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
                         PROPERTIES TIMEOUT ${test_seconds} ENVIRONMENT LSAN_OPTIONS=suppressions=tests/leaks.supp)
endfunction()

# Each folder of unit tests registers itself.
file(GLOB folders CONFIGURE_DEPENDS */CMakeLists.txt methods/*/CMakeLists.txt)
foreach(folder IN LISTS folders)
    cmake_path(GET folder PARENT_PATH folder)
    add_subdirectory(${folder})
endforeach()

# Each test_*.py drives the program as a user would. One whose tests all skip shows as skipped.
file(GLOB_RECURSE scripts CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.py)
foreach(script IN LISTS scripts)
    string(REGEX REPLACE "/test_(.*)\\.py" ".\\1" name ${script})
    add_test(NAME ${name} COMMAND ${MNM_PYTHON} -m pytest -q -rs -p no:cacheprovider tests/${script}
             WORKING_DIRECTORY ${PROJECT_SOURCE_DIR})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${test_environment}" TIMEOUT ${test_seconds}
                         SKIP_RETURN_CODE 77)
endforeach()
