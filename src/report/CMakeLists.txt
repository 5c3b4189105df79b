find_package(nlohmann_json 3.10 REQUIRED)

mnm_library(report PUBLIC mnm::store nlohmann_json::nlohmann_json)
