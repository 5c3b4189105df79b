#include "methods/fit/inference/statistic.hpp"

#include <algorithm>
#include <boost/math/special_functions/beta.hpp>
#include <cmath>
#include <numbers>

namespace mnm {
namespace {

/// By the recurrence in steps of two degrees of freedom.
double chi_square_tail(double value, int degrees) {
    const double half = value / 2;
    const bool odd = degrees % 2 == 1;
    double tail = odd ? std::erfc(std::sqrt(half)) : 0;
    double term = std::exp(-half) * (odd ? 2 * std::sqrt(half / std::numbers::pi) : 1);
    for (int df = odd ? 1 : 0; df < degrees; df += 2) {
        tail += term;
        term *= half / (df / 2.0 + 1);
    }
    return std::min(tail, 1.0);
}

/// The size of a t-value that has this two-sided p-value, by bisection.
double t_value(double p, double error_df) {
    double low = 0;
    double high = 40;
    while (high - low > 1e-10) {
        const double middle = (low + high) / 2;
        (p_value({middle * middle, 1, error_df}) > p ? low : high) = middle;
    }
    return high;
}

}  // namespace

Statistic quadratic_form(Matrix variance, std::span<const double> values) {
    const int df = invert(variance.values, variance.columns).rank;
    return {std::max(dot(values, combination(variance, values)), 0.0), df};
}

double p_value(const Statistic& statistic) {
    if (statistic.df == 0 || !(statistic.chi_square > 0)) return 1;
    if (std::isinf(statistic.chi_square)) return 0;
    if (std::isinf(statistic.error_df)) return chi_square_tail(statistic.chi_square, statistic.df);
    // Hotelling's T-square, which for one coefficient is the square of Student's t.
    const double denominator = statistic.error_df - statistic.df + 1;
    if (denominator <= 0) return 1;
    return boost::math::ibeta(denominator / 2, statistic.df / 2.0,
                              statistic.error_df / (statistic.error_df + statistic.chi_square),
                              boost::math::policies::policy<boost::math::policies::promote_double<false>>());
}

double normal_score(const Statistic& statistic) {
    if (statistic.df == 1 && std::isinf(statistic.error_df)) return std::sqrt(statistic.chi_square);
    return t_value(p_value(statistic), std::numeric_limits<double>::infinity());
}

double margin_of_error(const Statistic& statistic) {
    return std::sqrt(statistic.variance) *
           (std::isinf(statistic.error_df) ? normal_quantile : t_value(0.05, statistic.error_df));
}

}  // namespace mnm
