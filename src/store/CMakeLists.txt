find_package(tomlplusplus 3.3 REQUIRED)

mnm_library(store
    SOURCES
        result_file.cpp written_model.cpp ../results/bootstrap/file.cpp ../results/compare/file.cpp
        ../results/model/file.cpp ../results/model/stored_options.cpp ../results/model/stored_rows.cpp
        ../results/study/file.cpp
    PUBLIC mnm::bootstrap mnm::compare mnm::hdf5 mnm::model mnm::simulate
    PRIVATE tomlplusplus::tomlplusplus)
