#pragma once

#include "page/prose.hpp"
#include "results/model/pictures/model_results.hpp"

namespace mnm::page {

/// What was done, as the methods section of a paper would say it. `version` is that of the program that did it.
[[nodiscard]] Prose model_methods(const plot::ModelResults& results, const std::string& version);
/// Adds the sentences on how the regressions were fitted and combined. `names` are those of the variables.
void describe_estimator(Prose& prose, const FitOptions& options, const std::vector<std::string>& names);

}  // namespace mnm::page
