mnm_library(series PUBLIC mnm::model PRIVATE mnm::impute mnm::refit)
