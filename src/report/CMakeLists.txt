mnm_library(report PUBLIC mnm::store nlohmann_json::nlohmann_json)
