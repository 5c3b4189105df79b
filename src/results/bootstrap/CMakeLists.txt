mnm_library(bootstrap_result PUBLIC mnm::bootstrap mnm::model_result)
