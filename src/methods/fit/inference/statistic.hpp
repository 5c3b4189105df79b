#pragma once

#include <limits>
#include <span>

#include "methods/fit/inference/matrix.hpp"

namespace mnm {

/// The test of one coefficient, or of a block of them.
struct Statistic {
    double chi_square = 0;
    int df = 0;
    /// Degrees of freedom of the variance. Where they are finite, as with clusters, t and F replace z and chi-square.
    double error_df = std::numeric_limits<double>::infinity();
    double estimate = std::numeric_limits<double>::quiet_NaN();  ///< NaN for a block, which has no sign.
    double variance = std::numeric_limits<double>::quiet_NaN();

    void fields(auto& visit) { visit(chi_square, df, error_df, estimate, variance); }
};

/// u' V^-1 u, leaving out what V has no variance for, such as an empty cell.
[[nodiscard]] Statistic quadratic_form(Matrix variance, std::span<const double> values);

[[nodiscard]] double p_value(const Statistic& statistic);

/// The size of a z-value that has the same p-value.
[[nodiscard]] double normal_score(const Statistic& statistic);

/// Half the width of the estimate's 95% interval.
[[nodiscard]] double margin_of_error(const Statistic& statistic);

/// The 97.5% quantile of the normal distribution.
inline constexpr double normal_quantile = 1.959963984540054;

}  // namespace mnm
