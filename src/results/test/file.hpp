#pragma once

#include "methods/test/result.hpp"
#include "store/result_file.hpp"

namespace mnm {

/// A file of kind "test". It holds no row of the data.
void write_test(const OutputFile& output, const Provenance& provenance, const TestResult& result);
/// Throws an InputError for a file of another kind.
[[nodiscard]] TestResult read_test(const ResultFile& file);

}  // namespace mnm
