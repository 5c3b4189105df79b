mnm_library(series_result PUBLIC mnm::model_page)
