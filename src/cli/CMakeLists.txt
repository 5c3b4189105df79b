mnm_library(cli SOURCES help.cpp PUBLIC mnm::commands)

add_library(mnm_main OBJECT main.cpp)
mnm_configure(mnm_main)
target_link_libraries(mnm_main PUBLIC mnm::cli)

# mnm_for_bundle is the program without MPI, whatever MNM_MPI says.
add_executable(mnm)
add_executable(mnm_for_bundle)
target_link_libraries(mnm PRIVATE mnm_main mnm::parallel)
target_link_libraries(mnm_for_bundle PRIVATE mnm_main mnm::alone)
mnm_configure(mnm)
mnm_configure(mnm_for_bundle)
set_target_properties(mnm mnm_for_bundle PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(mnm_manual manual.cpp)
mnm_configure(mnm_manual)
target_link_libraries(mnm_manual PRIVATE mnm::cli)
set(manual ${PROJECT_BINARY_DIR}/mnm.1 ${PROJECT_BINARY_DIR}/mnm.bash)
add_custom_command(OUTPUT ${manual} COMMAND mnm_manual ${manual} DEPENDS mnm_manual VERBATIM)
add_custom_target(manual ALL DEPENDS ${manual})
