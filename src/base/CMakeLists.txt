mnm_library(base HOT PUBLIC fmt::fmt PRIVATE Boost::headers mnm::random123)
target_compile_definitions(mnm_base PRIVATE MNM_VERSION="${PROJECT_VERSION}")
