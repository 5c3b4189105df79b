mnm_unit_tests(compare SOURCES fgl_test.cpp glasso_test.cpp groups_test.cpp nct_test.cpp reference_test.cpp
               LIBRARIES mnm::compare nlohmann_json::nlohmann_json)
