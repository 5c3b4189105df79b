mnm_library(commands
    PUBLIC mnm::input mnm::fit mnm::threads mnm::predict mnm::results mnm::series mnm::study
    PRIVATE tomlplusplus::tomlplusplus)
