mnm_library(study PUBLIC mnm::simulate PRIVATE mnm::compare mnm::fit Eigen3::Eigen)
