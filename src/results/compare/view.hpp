#pragma once

#include <memory>
#include <string>
#include <vector>

#include "methods/compare/comparison.hpp"
#include "results/shared/kind.hpp"

namespace mnm {

[[nodiscard]] ResultKind compare_kind();
[[nodiscard]] std::unique_ptr<View> comparison_view(const ResultFile& file);

[[nodiscard]] Manuscript comparison_manuscript(const Comparison& comparison, const std::string& name, Table table);
[[nodiscard]] std::string comparison_summary(const Comparison& comparison, std::size_t top);

/// One pair in every split, or with a third name in that split only.
[[nodiscard]] std::string explain_comparison(const Comparison& comparison, const std::vector<std::string>& names);

}  // namespace mnm
