#pragma once

#include <limits>
#include <vector>

#include "model/model.hpp"

namespace mnm {

/// Per variable and row, on the model's scale: a z-score, an expected count, or the most probable category's index.
/// An exogenous variable has no rows.
using Predictions = std::vector<std::vector<double>>;

/// Predicts each variable from the others, with the coefficients before the threshold and with the training scaling,
/// so a row's prediction does not depend on other rows. `data` has the model's variables and covariates, in its order
/// and with its categories; the model is not conditioned.
///
/// A predictor that is missing is estimated by its own regression, with the response and other gaps at their means.
///
/// In a sequential search a moderator is predicted by its regression in its own model, which has every term of the
/// others. Any other variable gets the mean linear predictor of the models. Time is O(rows * coefficients).
[[nodiscard]] Predictions predict(const Model& model, const Dataset& data);

/// How well one variable is predicted. NaN stands for a figure that its type, or a constant column, leaves undefined.
struct Predictability {
    static constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

    double r2 = undefined;    ///< 1 - var(y - prediction) / var(y).
    double rmse = undefined;  ///< In training sds for a Gaussian variable, in counts for a count.
    double accuracy = undefined;
    double normalised_accuracy = undefined;  ///< (accuracy - m) / (1 - m), m the share of the commonest category.
};

/// Per variable, on the rows that have it. Rows count equally.
[[nodiscard]] std::vector<Predictability> predictability(const Model& model, const Dataset& data,
                                                         const Predictions& predictions);

}  // namespace mnm
