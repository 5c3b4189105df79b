mnm_unit_tests(report SOURCES model_view_test.cpp table_test.cpp LIBRARIES mnm::results)
