mnm_library(plot PUBLIC mnm::report PRIVATE Boost::headers mnm::input ${CMAKE_DL_LIBS})
target_compile_definitions(mnm_plot PRIVATE MNM_RENDERER=$<BOOL:${MNM_OPTIONAL}>)
