mnm_library(simulate HOT PUBLIC mnm::model PRIVATE Eigen3::Eigen)
