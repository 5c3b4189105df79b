mnm_library(compare HOT PUBLIC mnm::data PRIVATE Eigen3::Eigen)
