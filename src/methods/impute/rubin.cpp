#include "methods/impute/rubin.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace mnm {
namespace {

struct Spread {
    double mean = 0;
    double between = 0;  ///< (1 + 1/M) times the variance.
};

Spread spread_of(std::span<const Statistic> each, const auto& value) {
    const auto count = static_cast<double>(each.size());
    Spread spread;
    for (const Statistic& one : each) spread.mean += value(one) / count;
    for (const Statistic& one : each) spread.between += std::pow(value(one) - spread.mean, 2);
    spread.between *= (1 + 1 / count) / (count - 1);
    return spread;
}

/// `lost` is the share of the variance that is due to imputing, and `between_df` says how well that part is known.
double pooled_df(double lost, double between_df, double complete_df) {
    const double observed_df = (1 - lost) * complete_df * (1 - 2 / (complete_df + 3));
    const double df = 1 / (lost * lost / between_df + 1 / observed_df);
    return df > 1e6 ? std::numeric_limits<double>::infinity() : df;
}

}  // namespace

Statistic pool_statistics(std::span<const Statistic> each) {
    constexpr double certain = 1e12;  // Keeps the chi-square of a perfect fit finite.
    const auto root = [&](const Statistic& one) { return std::sqrt(std::min(one.chi_square, certain)); };
    const auto count = static_cast<double>(each.size());
    const double complete_df = std::ranges::min(each, {}, &Statistic::error_df).error_df;
    Statistic pooled{.df = std::ranges::max(each, {}, &Statistic::df).df};
    if (pooled.df == 0) return pooled;

    const Spread estimate = spread_of(each, [](const Statistic& one) { return one.estimate; });
    if (!std::isnan(estimate.mean)) {
        const Spread z = spread_of(each, [&](const Statistic& one) { return std::copysign(root(one), one.estimate); });
        pooled.estimate = estimate.mean;
        pooled.variance = spread_of(each, [](const Statistic& one) { return one.variance; }).mean + estimate.between;
        pooled.chi_square = z.mean * z.mean / (1 + z.between);
        const double lost = std::fmax(estimate.between / pooled.variance, z.between / (1 + z.between));
        pooled.error_df = pooled_df(lost, count - 1, complete_df);
        return pooled;
    }
    const double size = pooled.df;
    const double increase = spread_of(each, root).between;
    const double mean = spread_of(each, [&](const Statistic& one) { return root(one) * root(one); }).mean;
    const double f_value = std::max(mean / size - (count + 1) / (count - 1) * increase, 0.0) / (1 + increase);
    const double df =
        pooled_df(increase / (1 + increase), (count - 1) * std::pow(size, -3 / count), complete_df - size + 1);
    if (!(df > 0)) return pooled;
    // As the T-square that has this F distribution.
    pooled.error_df = df + size - 1;
    pooled.chi_square = f_value * size * (1 + (size - 1) / df);
    return pooled;
}

}  // namespace mnm
