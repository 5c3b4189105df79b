find_package(CLI11 2.1 REQUIRED)

mnm_library(options PUBLIC mnm::base PRIVATE mnm::data CLI11::CLI11)
