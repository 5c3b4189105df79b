mnm_library(fit HOT PUBLIC mnm::model PRIVATE mnm::glm mnm::solver)
