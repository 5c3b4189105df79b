mnm_unit_tests(fit SOURCES fdr_test.cpp plain_test.cpp property_test.cpp LIBRARIES mnm::fit mnm::solver Eigen3::Eigen)
