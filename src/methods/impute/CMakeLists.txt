mnm_library(impute HOT PUBLIC mnm::refit PRIVATE mnm::solver Eigen3::Eigen)
