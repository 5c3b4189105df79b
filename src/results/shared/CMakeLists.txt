mnm_library(result_kind PUBLIC mnm::options mnm::page)
