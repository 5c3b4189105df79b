mnm_library(compare HOT PUBLIC mnm::data PRIVATE mnm::fit Eigen3::Eigen)
