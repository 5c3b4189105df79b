mnm_library(model_result PUBLIC mnm::impute mnm::result_kind)
