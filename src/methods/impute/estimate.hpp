#pragma once

#include <span>
#include <vector>

#include "data/gaps.hpp"
#include "methods/fit/fit.hpp"

namespace mnm {

/// The whole way from rows to a model, which every analysis repeats for each of its samples. Without gaps it is `fit`.
/// Gaps are imputed, each imputation is fitted, and the fits are pooled: by a vote (pool.hpp), or for
/// `Selection::fdr` by Rubin's rules (rubin.hpp). The data have no defect.
[[nodiscard]] Model estimate_model(const Dataset& data, const FitOptions& options, Executor& executor);

/// The same with imputations that are at hand.
[[nodiscard]] Model fit_imputations(const Dataset& data, const std::vector<Fills>& imputations,
                                    const FitOptions& options, Executor& executor);

/// Complete rows for a look at one effect of a model: those in which its variables were observed, with the gaps of the
/// other variables imputed once. The data must have observed values in every column.
[[nodiscard]] Dataset rows_observed_for(const Dataset& data, const Model& model, std::span<const int> variables);

/// Of `estimate_model`, or of `fit_imputations` if so many are `given`.
[[nodiscard]] FitCost estimation_cost(const Dataset& data, const FitOptions& options, std::size_t given = 0);

}  // namespace mnm
