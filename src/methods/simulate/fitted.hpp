#pragma once

#include <optional>

#include "base/executor.hpp"
#include "data/dataset.hpp"
#include "methods/simulate/generator.hpp"
#include "model/model.hpp"

namespace mnm {

/// The generator that has exactly the effects of a fitted model, and whose data resemble the fitted ones.
///
/// Each variable's conditional is its own regression, less the terms of effects that the model does not report, whose
/// means go to the intercept. A Gaussian variable keeps its residual sd. Chains may go as far out as the data did. As
/// the lasso shrinks effects, and variances with them, a pilot sample sets the units so that Gaussian variables have
/// the data's means and sds. Covariates and fixed variables are held constant and left out. Exogenous variables
/// are drawn from the rows of the data.
///
/// A lagged model needs its `data`. Its noise has the correlations of the residuals, and its people's means their
/// spread.
///
/// The model's `data`, if stored, tell the total of its row weights. Throws `Divergence`.
[[nodiscard]] Generator fitted_generator(const Model& model, const std::optional<Dataset>& data, Executor& executor);

/// Per variable of the model, its index in that generator; -1 for a fixed one.
[[nodiscard]] std::vector<int> generator_indices(const Model& model);

}  // namespace mnm
