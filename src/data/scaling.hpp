#pragma once

#include <vector>

#include "data/dataset.hpp"

namespace mnm {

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
