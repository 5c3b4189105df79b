#pragma once

#include "methods/compare/comparison.hpp"
#include "store/result_file.hpp"

namespace mnm {

/// A file of kind "compare". The warnings of its splits belong in the provenance, and are not read back into them.
void write_comparison_file(const OutputFile& output, const Provenance& provenance, const Comparison& comparison);
/// Throws an InputError for a file of another kind. What is read has consistent sizes.
[[nodiscard]] Comparison read_comparison_file(const ResultFile& file);

}  // namespace mnm
