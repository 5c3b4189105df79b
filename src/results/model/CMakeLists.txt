mnm_library(model_result PUBLIC mnm::result_kind)
