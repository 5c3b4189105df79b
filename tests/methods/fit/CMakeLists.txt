mnm_unit_tests(fit SOURCES plain_test.cpp property_test.cpp LIBRARIES mnm::fit mnm::solver Eigen3::Eigen)
