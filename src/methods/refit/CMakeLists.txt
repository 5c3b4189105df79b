mnm_library(refit PUBLIC mnm::fit)
