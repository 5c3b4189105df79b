mnm_library(simulate HOT PUBLIC mnm::model PRIVATE Boost::headers Eigen3::Eigen)
