mnm_library(store
    PUBLIC mnm::hdf5 mnm::model mnm::simulate
    PRIVATE tomlplusplus::tomlplusplus)
