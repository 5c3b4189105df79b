mnm_library(model_pictures PUBLIC mnm::bootstrap_result)
