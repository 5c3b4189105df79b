find_package(tomlplusplus 3.3 REQUIRED)

mnm_library(store
    PUBLIC mnm::hdf5 mnm::model mnm::simulate
    PRIVATE tomlplusplus::tomlplusplus)
