mnm_library(commands
    PUBLIC mnm::input mnm::fit mnm::threads mnm::predict mnm::results mnm::refit mnm::study
    PRIVATE tomlplusplus::tomlplusplus)
