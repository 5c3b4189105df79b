mnm_library(study PUBLIC mnm::moderator_test mnm::simulate PRIVATE mnm::compare mnm::fit Eigen3::Eigen)
