find_package(nlohmann_json 3.10 REQUIRED)

mnm_library(report
    SOURCES
        bootstrap_summary.cpp bootstrap_tables.cpp comparison_summary.cpp effects.cpp explain.cpp json.cpp
        model_summary.cpp model_tables.cpp power_view.cpp predictions.cpp sample_csv.cpp table.cpp views.cpp
        ../results/bootstrap/view.cpp ../results/compare/view.cpp ../results/model/levels_view.cpp
        ../results/model/view.cpp ../results/study/view.cpp
    PUBLIC mnm::store nlohmann_json::nlohmann_json)
