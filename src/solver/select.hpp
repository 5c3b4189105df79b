#pragma once

#include <span>

#include "solver/path.hpp"

namespace mnm {

struct SelectOptions {
    double gamma = 0.5;  ///< Of the EBIC.
    double alpha = 1;
    bool stop_early = true;                     ///< Leave the path once its criterion is clearly past its minimum.
    std::span<const double> product_penalties;  ///< Each gets a path, and the best point of all is taken.
};

struct Selected {
    Solution solution;
    PathPoint point;
    int index = 0;
    int path_length = 0;
    double lambda_max = 0;
    double product_penalty = 1;
    double criterion = 0;  ///< The EBIC, or the held-out deviance.
};

/// Chooses lambda: by cross-validation if `designs` holds folds after the full data, else by the EBIC.
[[nodiscard]] Selected select(const Regression& regression, std::span<const Design> designs,
                              const SelectOptions& options);

}  // namespace mnm
