#pragma once

#include "base/executor.hpp"
#include "model/regression_rows.hpp"

/// The models of repeated measures. Each is an ordinary fit of a table that is made from the data, and `fit` gives the
/// one that `FitOptions::network` names, so that any of them can be refitted.
namespace mnm {

/// Fits a table: `fit` itself, or a method that also deals with gaps.
using TableFit = Model (*)(const Dataset&, const FitOptions&, Executor&);

/// What such a method does for data that are `is_repeated`.
[[nodiscard]] Model fit_repeated(const Dataset& data, const FitOptions& options, Executor& executor,
                                 TableFit fit_table);

/// Fits rows that are at hand.
[[nodiscard]] Model fit_rows(const RegressionRows& rows, Executor& executor, TableFit fit_table);

/// The rows of the contemporaneous network, from those of a lagged model. Gaussian variables are replaced by their
/// residuals; counts and categories, which have none of their own type, stay as they are.
[[nodiscard]] RegressionRows residual_rows(const Model& lagged, RegressionRows rows);

/// The rows that a model with these options is fitted to. For a contemporaneous network it fits the lagged model.
[[nodiscard]] RegressionRows network_rows(const Dataset& data, const FitOptions& options, Executor& executor,
                                          TableFit fit_table);

/// The options for the network of the people's means. It has no moderators, as there are seldom people enough.
[[nodiscard]] FitOptions between_options(FitOptions options);

/// The table that `fit_repeated` starts with: the `regression_rows`, or for `Network::between` a row for each person.
/// There a count or a binary variable that changes within people becomes its mean. Other changing categories, and
/// variables in which people do not differ, are left out.
[[nodiscard]] RegressionRows rows_to_fit(const Dataset& data, const FitOptions& options);

/// The same, but it throws an InputError if the options contradict each other or the table has a defect.
[[nodiscard]] RegressionRows checked_rows_to_fit(const Dataset& data, const FitOptions& options);

}  // namespace mnm
