find_path(MNM_RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)

mnm_library(base HOT PUBLIC fmt::fmt PRIVATE Boost::headers)
target_include_directories(mnm_base SYSTEM PRIVATE ${MNM_RANDOM123_INCLUDE_DIR})
target_compile_definitions(mnm_base PRIVATE MNM_VERSION="${PROJECT_VERSION}")
