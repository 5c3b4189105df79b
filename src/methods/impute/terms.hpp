#pragma once

#include <vector>

#include "base/executor.hpp"
#include "methods/impute/chain.hpp"

namespace mnm {

/// What all imputations of a data set share.
struct ImputationModel {
    std::vector<EffectKey> effects;  ///< Ascending. Covariates take part in pairs.
    Donors start;
    int sweeps = 0;

    void fields(auto& visit) { visit(effects, start, sweeps); }
};

/// Chooses the effects that imputations respect. The nodewise regressions are the model's full conditionals, so an
/// imputation that leaves a true effect out weakens it. One that takes in a chance effect repeats it in every filled
/// gap, and the fit, which takes all rows as observed, then reports it.
///
/// 1. A first chain imputes with the pairs of a liberal fit. Its residuals name further suspects (search.hpp).
/// 2. Each suspect gets its posterior chance from the rows in which all its variables were observed (evidence.hpp).
/// 3. A second chain imputes with the plausible ones, which are then judged again, each given the others.
/// 4. The effects are those that are more likely than not (the median probability model).
///
/// Estimators that keep every effect get every effect. Tests get every plausible one, since Rubin's rules allow for
/// chance. Variables that were hardly observed together get none.
[[nodiscard]] ImputationModel choose_imputation_model(const Dataset& data, const FitOptions& options,
                                                      Executor& executor);

}  // namespace mnm
