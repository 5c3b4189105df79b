#pragma once

#include "base/executor.hpp"
#include "methods/fit/fit.hpp"
#include "model/regression_rows.hpp"
#include "options/command.hpp"
#include "results/model/file.hpp"

/// What the commands add for repeated measures.
namespace mnm {

/// Warns of duplicate prompts, and of what may mislead in a within-person model or in its tests.
void remark_on_repeated(const RegressionRows& rows, Context& context);

/// For `check`: how many rows are usable, and why the others are not.
[[nodiscard]] std::string repeated_section(const RegressionRows& rows);

/// Of all models of the result. A contemporaneous network counts as half a temporal one.
[[nodiscard]] FitCost repeated_cost(const RegressionRows& rows);

/// The table without its lagged copies, for the diagnostics.
[[nodiscard]] Dataset present_columns(const Dataset& table);

/// Fits the models of a time-varying result to `content.data`, and first chooses their bandwidth if the options say so.
void fit_time_varying(ModelFile& content, Executor& executor, Context& context);

/// Adds the use of the rows, the contemporaneous network to a lagged model, and the between-person network to a model
/// of people. A note says why if the data do not allow one. `rows` are those of `content.model`.
void fit_networks_beside(ModelFile& content, RegressionRows rows, Executor& executor, Context& context);

}  // namespace mnm
