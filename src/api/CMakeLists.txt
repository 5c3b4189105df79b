# libmnm holds the folders it needs, and exports the public header's functions alone.
add_library(mnm_api SHARED model.cpp translate.cpp)
mnm_configure(mnm_api)
target_compile_options(mnm_api PRIVATE $<$<CONFIG:Release>:-O1>)
target_include_directories(mnm_api INTERFACE $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(mnm_api PRIVATE mnm::commands)
target_link_options(mnm_api PRIVATE LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
set_target_properties(mnm_api PROPERTIES OUTPUT_NAME mnm EXPORT_NAME mnm VERSION ${PROJECT_VERSION}
                                         SOVERSION ${PROJECT_VERSION_MAJOR} INTERFACE_COMPILE_FEATURES cxx_std_17)
