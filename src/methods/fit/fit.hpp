#pragma once

#include "base/executor.hpp"
#include "data/dataset.hpp"
#include "model/model.hpp"

namespace mnm {

/// The size of a fit, known before it starts.
struct FitCost {
    double pairs = 0;  ///< Candidate effects.
    double triples = 0;
    double regressions = 0;
    double largest_terms = 0;  ///< Columns of the widest regression.
    double seconds = 0;        ///< On one core of the machine in docs/reference/performance.md.
    double shared_bytes = 0;   ///< Memory per machine...
    double worker_bytes = 0;   ///< ...and per thread on top of that.
};

[[nodiscard]] FitCost fit_cost(const Dataset& data, const FitOptions& options);

/// Throws an InputError if the options contradict each other or do not suit the data. Quick.
void check_options(const Dataset& data, const FitOptions& options);

/// A model that has all but its regressions and effects.
[[nodiscard]] Model unfitted_model(const Dataset& data, const FitOptions& options);

/// Estimates the model from data without gaps or a defect (see `find_defect`). The result does not depend on the
/// executor. Repeated measures first become their `regression_rows`.
[[nodiscard]] Model fit(const Dataset& data, const FitOptions& options, Executor& executor);

/// A moderation effect of a model of any estimator, with `curvature_z` and `doubtful` set from regressions without a
/// penalty on the model's effects (see inference/curvature.hpp). It stays unchecked if they leave no residual.
[[nodiscard]] Effect checked_for_curvature(const Dataset& data, const Model& model, Effect effect);

/// The vector kernels that this processor runs, such as "AVX2".
[[nodiscard]] const char* kernel_name();

}  // namespace mnm
