# In the order in which they run.
set(scripts dom.js figures.js table.js condition.js curve.js network.js sliders.js detail.js explorer.js main.js)
list(TRANSFORM scripts PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/web/)
set(style ${CMAKE_CURRENT_SOURCE_DIR}/web/style.css)
add_custom_command(
    OUTPUT assets.cpp
    COMMAND ${CMAKE_COMMAND} -DOUTPUT=assets.cpp -DSTYLE=${style} "-DSCRIPTS=${scripts}"
            -P ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake
    DEPENDS ${scripts} ${style} embed.cmake
    VERBATIM)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/assets.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

mnm_library(page PUBLIC mnm::plot PRIVATE mnm::zlib)
target_sources(mnm_page PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
