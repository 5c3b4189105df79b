#pragma once

#include <span>
#include <vector>

#include "model/candidates.hpp"
#include "model/model.hpp"

/// A lagged model's variables are the measured ones, followed by their lagged copies (see regression_rows.hpp). An
/// effect holds one response, and one or two predictors that are copies or traits. This reads it as an arrow.
namespace mnm {

[[nodiscard]] inline bool is_lagged(const std::vector<Variable>& variables) {
    return !variables.empty() && variables.back().lag > 0;
}

/// The number of variables that are no lagged copies; they come first.
[[nodiscard]] int measured_count(const std::vector<Variable>& variables);

/// A copy's source, or the variable itself.
[[nodiscard]] inline int measured_index(const std::vector<Variable>& variables, int index) {
    return variables[index].lag > 0 ? variables[index].source : index;
}

/// What stands for a measured variable among the predictors at that lag: its copy, or a trait itself.
[[nodiscard]] int predictor_at(const std::vector<Variable>& variables, int measured, int lag);

/// The same for every lag, each index once. In a model without lags it is the variable itself.
[[nodiscard]] std::vector<int> predictors_of(const std::vector<Variable>& variables, int measured);

/// An effect of a lagged model, in terms of the measured variables.
struct Arrow {
    int response = 0;
    int lag = 0;                  ///< The model's shortest lag for an effect of traits alone.
    std::vector<int> predictors;  ///< One, or two whose product predicts; ascending.
};

[[nodiscard]] Arrow arrow_of(const std::vector<Variable>& variables, std::span<const int> effect);

/// The inverse: the effect's variables, ascending.
[[nodiscard]] std::vector<int> variables_of(const std::vector<Variable>& variables, const Arrow& arrow);

/// Whether these variables are one response and predictors of one lag, as those of an effect must be. It is true in a
/// model without lags.
[[nodiscard]] bool forms_arrow(const std::vector<Variable>& variables, std::span<const int> effect);

/// `count_effects` for any model, lagged or not.
[[nodiscard]] EffectCounts count_effects(const std::vector<Variable>& variables, const FitOptions& options,
                                         std::span<const int> left_out = {});

}  // namespace mnm
