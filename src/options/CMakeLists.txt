mnm_library(options PUBLIC mnm::base PRIVATE mnm::data CLI11::CLI11)
