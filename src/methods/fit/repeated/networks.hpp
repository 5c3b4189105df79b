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

/// The undirected model of what a lagged model of these data leaves unexplained. Gaussian variables are replaced by
/// their residuals; counts and categories, which have none of their own type, stay as they are.
[[nodiscard]] Model fit_contemporaneous(const Model& lagged, const Dataset& data, Executor& executor,
                                        TableFit fit_table);

/// The options for the network of the people's means. It has no moderators, as there are seldom people enough.
[[nodiscard]] FitOptions between_options(FitOptions options);

/// The table that `fit_repeated` starts with: the `regression_rows`, or for `Network::between` a row for each person.
/// There a count or a binary variable that changes within people becomes its mean. Other changing categories, and
/// variables in which people do not differ, are left out.
[[nodiscard]] RegressionRows rows_to_fit(const Dataset& data, const FitOptions& options);

/// Throws an InputError if options for repeated measures contradict other options. It needs no data.
void check_repeated_options(const FitOptions& options);

/// Throws an InputError if the table cannot be fitted.
void check_rows_to_fit(const RegressionRows& rows);

}  // namespace mnm
