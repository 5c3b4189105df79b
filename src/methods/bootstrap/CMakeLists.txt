mnm_library(bootstrap HOT PUBLIC mnm::model PRIVATE mnm::impute)
