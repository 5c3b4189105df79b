#pragma once

#include <vector>

#include <array>
#include "base/executor.hpp"
#include "model/model.hpp"

/// A time-varying model (Haslbeck, Bringmann & Waldorp, 2021) is a list of ordinary models. Each is fitted to all rows,
/// weighted by their nearness to its own `FitOptions::at_time`.
namespace mnm {

/// The options of each model: `points` of them, at even steps from time 0 to time 1.
[[nodiscard]] std::vector<FitOptions> series_options(const FitOptions& options);

/// Throws an InputError unless every model can be fitted.
void check_series(const Dataset& data, const FitOptions& options);

/// The models are tasks, or their regressions are if the models are few or large.
[[nodiscard]] std::vector<Model> fit_series(const Dataset& data, const FitOptions& options, Executor& executor);

inline constexpr std::array bandwidth_grid{widest_bandwidth, 0.5, 0.3, 0.2, 0.1, 0.05, 0.02, 0.01};

/// The bandwidths that cross-validation tries: those of the grid that leave every model a weight of 20 rows, and at
/// least the widest.
[[nodiscard]] std::vector<double> bandwidths_to_try(const Dataset& data, const FitOptions& options);

/// The rows that cross-validation predicts with each bandwidth, if the data have twice as many.
inline constexpr std::size_t bandwidth_test_rows = 100;

struct BandwidthChoice {
    std::vector<BandwidthError> errors;  ///< From the widest bandwidth down.
    double best = 0;
    /// How much better the best one predicts than the widest, in standard errors over the predicted rows.
    double gain = 0;
};

/// Predicts rows that are spread evenly over time, each by a model fitted at its own time in which it has the weight 0,
/// as has every fifth of the others. The error is a mean over those rows and the responses: of the squared error in
/// units of the response's variance, or of 1 for a wrong category. Rows with gaps take no part.
[[nodiscard]] BandwidthChoice cross_validate_bandwidths(const Dataset& data, const FitOptions& options,
                                                        Executor& executor);

}  // namespace mnm
