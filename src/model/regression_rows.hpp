#pragma once

#include <cstddef>
#include <vector>

#include "model/model.hpp"

/// The one step from repeated measures to the rows of regressions. What comes out is a table for an ordinary fit:
///
/// - With people, Gaussian variables are deviations from the person's mean, and a row of a person with T rows has the
///   weight 1 - 1/T. Traits are exogenous.
/// - With lags, the table has the rows that have a predecessor at every lag. After the data's columns come their lagged
///   copies, which are exogenous variables with the scaling of their source. So a lagged model is an ordinary model
///   whose effects each have one regression; model/directed.hpp reads them as arrows.
/// - With a bandwidth, rows are weighted by their nearness to `FitOptions::at_time`.
namespace mnm {

struct RegressionRows {
    Dataset table;                  ///< With its `scalings`, `clusters` and `measured_rows`.
    FitOptions options;             ///< With the moderators, triples and exogenous variables of the table.
    std::vector<std::size_t> rows;  ///< For each row of the table, the row of the data that holds its responses.
    std::vector<double> times;      ///< With a bandwidth, each row's time on the scale from 0 to 1.
    /// Only for a fitted model: per centred variable and row, the person's mean that was subtracted.
    std::vector<std::vector<double>> means;
    RowUse use;
    std::size_t unanswered = 0;  ///< Rows of data with gaps that were left out as missed prompts.
};

/// Whether the data must take this step before they are fitted.
[[nodiscard]] bool is_repeated(const Dataset& data, const FitOptions& options);

/// Throws an InputError if most rows share their place, or if none can be used. Gaps in the data stay gaps in the
/// table. The options may be those of the data, or of an earlier table of theirs.
[[nodiscard]] RegressionRows regression_rows(const Dataset& data, const FitOptions& options);

/// The same for rows that a fitted model is to predict. People are centred by their means in these rows.
[[nodiscard]] RegressionRows regression_rows(const Dataset& data, const Model& model);

/// The variables of the model's data, without centring and lagged copies.
[[nodiscard]] std::vector<Variable> measured_variables(const std::vector<Variable>& variables);

/// The options as they name those variables.
[[nodiscard]] FitOptions measured_options(FitOptions options, const std::vector<Variable>& variables);

/// The values after the variable's transform, but not z-scored. `scaling` has its normal scores, if any.
[[nodiscard]] std::vector<double> transformed_values(const Column& column, const Scaling& scaling);

/// Per person, the mean of the values that are not missing. `people` are `person_numbers`.
[[nodiscard]] std::vector<double> person_means(const std::vector<double>& values, const std::vector<int>& people);

/// The variable number `source` as it was `lag` prompts earlier, named as in "stress[t-1]".
[[nodiscard]] Variable lagged_copy(Variable variable, int source, int lag);

}  // namespace mnm
