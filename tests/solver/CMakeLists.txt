mnm_unit_tests(solver SOURCES folds_test.cpp kernels_test.cpp path_test.cpp scan_test.cpp
               LIBRARIES mnm::solver Eigen3::Eigen)

add_test(NAME solver.plain_kernels COMMAND test_solver)
set_tests_properties(solver.plain_kernels PROPERTIES ENVIRONMENT MNM_KERNELS=plain TIMEOUT ${test_seconds})
