find_package(CLI11 2.1 REQUIRED)
find_package(tomlplusplus REQUIRED)

mnm_library(commands
    SOURCES
        bootstrap.cpp check.cpp compare.cpp condition.cpp context.cpp convert.cpp export.cpp fit.cpp job/job_file.cpp
        job/step.cpp list.cpp plot.cpp power.cpp predict.cpp report.cpp run.cpp shared/check_report.cpp
        shared/compare_input.cpp shared/data_options.cpp shared/describe_run.cpp shared/fit_options.cpp
        shared/memory_check.cpp shared/model_source.cpp shared/picture_options.cpp shared/pictures.cpp
        shared/trial_options.cpp show.cpp simulate.cpp study.cpp ../options/arguments.cpp ../options/command.cpp
        ../options/help.cpp ../options/parser.cpp
    PUBLIC mnm::input mnm::fit mnm::page mnm::parallel mnm::predict mnm::report mnm::study
    PRIVATE CLI11::CLI11 tomlplusplus::tomlplusplus)
