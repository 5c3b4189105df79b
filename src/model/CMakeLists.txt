mnm_library(model HOT PUBLIC mnm::data mnm::options)
