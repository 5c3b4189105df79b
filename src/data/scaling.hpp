#pragma once

#include <vector>

#include "data/dataset.hpp"

namespace mnm {

/// What a fit learnt about a column: enough to put new values on the model's scale.
struct Scaling {
    double mean = 0;  ///< Of the transformed values, ignoring row weights; counts have one too.
    double sd = 1;    ///< Likewise, with divisor n - 1.
    double min = 0;   ///< Observed range in the data's units.
    double max = 0;
    std::vector<double> knots;   ///< Nonparanormal transform: ascending values in the data's units...
    std::vector<double> scores;  ///< ...and their normal scores, with straight lines between.

    void fields(auto& visit) { visit(mean, sd, min, max, knots, scores); }
};

/// Whether the transform is defined at the value.
[[nodiscard]] bool in_domain(Transform transform, double value);

/// From the observed values. A constant column gets sd 1, so its z-scores are 0.
[[nodiscard]] Scaling learn_scaling(const Column& column);

/// A value in the data's units on the model's scale: a Gaussian variable is transformed and becomes a z-score, while
/// counts and categories stay as they are.
[[nodiscard]] double to_model_scale(const Variable& variable, const Scaling& scaling, double value);
[[nodiscard]] std::vector<double> to_model_scale(const Column& column, const Scaling& scaling);
[[nodiscard]] double to_data_units(const Variable& variable, const Scaling& scaling, double value);

}  // namespace mnm
