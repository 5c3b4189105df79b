mnm_unit_tests(impute SOURCES impute_test.cpp LIBRARIES mnm::impute)
