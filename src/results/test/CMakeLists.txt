mnm_library(test_result PUBLIC mnm::moderator_test mnm::result_kind)
