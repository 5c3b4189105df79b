mnm_library(moderator_test HOT PUBLIC mnm::fit PRIVATE mnm::refit mnm::solver)
