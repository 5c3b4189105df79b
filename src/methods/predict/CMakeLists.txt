mnm_library(predict PUBLIC mnm::model PRIVATE mnm::impute)
