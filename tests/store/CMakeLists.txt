mnm_unit_tests(store SOURCES model_file_test.cpp LIBRARIES mnm::results)
