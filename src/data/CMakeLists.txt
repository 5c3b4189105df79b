mnm_library(data HOT PUBLIC mnm::base PRIVATE Boost::headers)
