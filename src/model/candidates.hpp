#pragma once

#include <span>
#include <vector>

#include "model/options.hpp"

/// Which regressions a model has, and which effects it can have. An exogenous variable predicts and moderates, but has
/// no regression, so an effect among exogenous variables alone does not exist.
namespace mnm {

[[nodiscard]] bool is_exogenous(const FitOptions& options, int variable);

/// Those of these variables that have a regression. For an effect's variables, the regressions that estimate it.
[[nodiscard]] std::vector<int> responses_among(const FitOptions& options, std::span<const int> variables);

/// The same among all of a model's variables.
[[nodiscard]] std::vector<int> responses(const FitOptions& options, std::size_t variables);

struct EffectCounts {
    double pairs = 0;
    double triples = 0;
};

/// The candidate effects of a model, but for those that hold a variable that is `left_out`.
[[nodiscard]] EffectCounts count_effects(int variables, const FitOptions& options, std::span<const int> left_out = {});

}  // namespace mnm
