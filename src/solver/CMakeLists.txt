add_subdirectory(kernels)
mnm_library(solver HOT PUBLIC mnm::base mnm::kernels PRIVATE Eigen3::Eigen)
