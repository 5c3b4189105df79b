#pragma once

#include <string>

#include "page/page.hpp"
#include "results/model/pictures/model_results.hpp"
#include "results/shared/kind.hpp"

/// What a model found, in the plain sentences that its report opens with.
namespace mnm::page {

/// The numbers of effects, and the strongest pair. `when` qualifies them, as in " at one time or more".
[[nodiscard]] std::string overview_of(const Model& model, const std::string& when = "");

/// The strongest moderation effects, with the curve of the first. If there is none, it adds what that does and does
/// not mean, and what to try. `files` are those of the report.
void add_moderation(Findings& findings, const plot::ModelResults& results, const ResultFiles& files);

}  // namespace mnm::page
