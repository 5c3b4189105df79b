#include "methods/test/spread.hpp"

#include <algorithm>
#include <cmath>

#include "methods/fit/inference/matrix.hpp"

namespace mnm::test {
namespace {

Values inverse_sds_by_group(const Values& residual, const Coded& moderator, const Values& roots, double prior_rows) {
    const double prior = prior_rows * dot(residual, residual) / static_cast<double>(residual.size());
    const auto group = [&](std::size_t row) { return static_cast<std::size_t>(moderator.values[0][row]); };
    Values squares(moderator.groups.size());
    Values weights(moderator.groups.size());
    Values rows(moderator.groups.size());
    for (std::size_t row = 0; row < residual.size(); ++row) {
        squares[group(row)] += residual[row] * residual[row];
        weights[group(row)] += roots[row] * roots[row];
        rows[group(row)] += 1;
    }
    Values factors(residual.size());
    for (std::size_t row = 0; row < factors.size(); ++row) {
        const std::size_t g = group(row);
        factors[row] = std::sqrt((rows[g] - 1 + prior_rows) / (squares[g] * rows[g] / weights[g] + prior));
    }
    return factors;
}

/// The log of the variance is taken to be linear in the moderator. Newton's method finds the slope at which
/// the standardised squares have no trend.
Values inverse_sds_along(const Values& residual, const Coded& moderator, const Values& roots) {
    Values z = moderator.values[0];
    const double centre = dot(times(z, roots), roots) / static_cast<double>(z.size());
    double farthest = 0;
    for (double& value : z) farthest = std::max(farthest, std::abs(value -= centre));
    Values factors(z.size(), 1);
    for (int iteration = 0; iteration < 20; ++iteration) {
        const Values standardised = times(residual, factors);
        const Values product = times(z, standardised);
        const double step = std::clamp(dot(product, standardised) / dot(product, product), -2 / farthest, 2 / farthest);
        if (!(std::abs(step) > 1e-3)) break;
        for (std::size_t row = 0; row < z.size(); ++row) factors[row] *= std::exp(-step * z[row] / 2);
    }
    return factors;
}

}  // namespace

bool spread_differs(const Values& residual, const Coded& moderator, const Values& roots) {
    const auto rows = static_cast<double>(roots.size());
    const Values weights = times(roots, roots);
    Values squares = times(residual, residual);
    add_multiple(squares, -dot(residual, residual) / rows, weights);
    double statistic = 0;  // Chi-squared, with a degree of freedom for each column of the moderator.
    if (moderator.groups.empty()) {
        statistic = std::pow(dot(squares, moderator.values[0]), 2) / rows;
    } else {
        Values sums(moderator.groups.size());
        Values sizes(moderator.groups.size());
        for (std::size_t row = 0; row < squares.size(); ++row) {
            sums[static_cast<std::size_t>(moderator.values[0][row])] += squares[row];
            sizes[static_cast<std::size_t>(moderator.values[0][row])] += 1;
        }
        statistic = dot(times(sums, sums), reciprocals(sizes));
    }
    const double freedom = std::max(1.0, static_cast<double>(moderator.groups.size()) - 1);
    return statistic > std::pow(std::sqrt(freedom) + 2, 2) * dot(squares, squares) / rows;
}

Values inverse_sds(const Values& residual, const Coded& moderator, const Values& roots, double prior_rows) {
    return moderator.groups.empty() ? inverse_sds_along(residual, moderator, roots)
                                    : inverse_sds_by_group(residual, moderator, roots, prior_rows);
}

}  // namespace mnm::test
