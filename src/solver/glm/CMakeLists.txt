mnm_library(glm HOT PUBLIC mnm::solver)
# Lets the compiler turn comparisons into vector selections; no result changes.
target_compile_options(mnm_glm PRIVATE -fno-trapping-math)
