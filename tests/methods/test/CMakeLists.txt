mnm_unit_tests(moderator_test SOURCES error_rate_test.cpp p_values_test.cpp LIBRARIES mnm::moderator_test)
