mnm_library(compare_result PUBLIC mnm::compare mnm::result_kind)
