#pragma once

#include <memory>

#include "methods/test/result.hpp"
#include "page/prose.hpp"
#include "results/shared/kind.hpp"

namespace mnm {

[[nodiscard]] ResultKind test_kind();
[[nodiscard]] std::unique_ptr<View> test_view(const ResultFile& file);
[[nodiscard]] Manuscript test_manuscript(const TestResult& result, const std::string& name, Table table);

/// Adds a section for each test among the files to the report of a model, and their methods to its paragraph. Throws an
/// InputError if a test is of other variables.
void add_tests_of(const Model& model, const ResultFiles& files, page::Page& page, page::Prose& methods);

}  // namespace mnm
