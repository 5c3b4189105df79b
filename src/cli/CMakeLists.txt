mnm_library(cli SOURCES help.cpp PUBLIC mnm::commands)

add_executable(mnm main.cpp)
mnm_configure(mnm)
target_link_libraries(mnm PRIVATE mnm::cli mnm::parallel)
set_target_properties(mnm PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(mnm_manual manual.cpp)
mnm_configure(mnm_manual)
target_link_libraries(mnm_manual PRIVATE mnm::cli)
set(manual ${PROJECT_BINARY_DIR}/mnm.1 ${PROJECT_BINARY_DIR}/mnm.bash)
add_custom_command(OUTPUT ${manual} COMMAND mnm_manual ${manual} DEPENDS mnm_manual VERBATIM)
add_custom_target(manual ALL DEPENDS ${manual})
