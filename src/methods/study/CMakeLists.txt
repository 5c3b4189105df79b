mnm_library(study PUBLIC mnm::moderator_test mnm::simulate PRIVATE mnm::compare mnm::impute Eigen3::Eigen)
