#include "methods/test/p_values.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "methods/fit/inference/matrix.hpp"

namespace mnm::test {
namespace {

Values ascending(Values values) {
    std::ranges::sort(values);
    return values;
}

/// How many of the ascending values are at least this one.
double reaching(const Values& sorted, double value) {
    return static_cast<double>(sorted.end() - std::ranges::lower_bound(sorted, value));
}

/// Z-scores of the square roots, which are less skewed.
Values distances(Values values) {
    for (double& value : values) value = std::sqrt(value);
    const auto count = static_cast<double>(values.size());
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    for (double& value : values) value -= mean;
    return rescaled(std::move(values), count);
}

}  // namespace

Calibration::Calibration(const Values& overall, const Values& largest) : ascending_largest_(ascending(largest)) {
    const Values ascending_overall = ascending(overall);
    const Values overall_distances = distances(overall);
    const Values largest_distances = distances(largest);
    for (std::size_t draw = 0; draw < overall.size(); ++draw) {
        const double rank =
            std::min(reaching(ascending_overall, overall[draw]), reaching(ascending_largest_, largest[draw]));
        const double distance = std::max(overall_distances[draw], largest_distances[draw]);
        scores_.push_back(0.5 + std::atan(distance) / std::numbers::pi - rank);
    }
    ascending_scores_ = ascending(scores_);
}

double Calibration::p_value() const {
    return reaching(ascending_scores_, scores_.front()) / static_cast<double>(scores_.size());
}

double Calibration::edge_p_value(double statistic) const {
    return reaching(ascending_scores_, -reaching(ascending_largest_, statistic)) / static_cast<double>(scores_.size());
}

Values step_down(std::span<const Values> scores) {
    std::vector<std::size_t> order(scores.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](std::size_t test) { return scores[test].front(); });
    Values adjusted(scores.size());
    Values highest = scores[order.front()];  // Per draw, among this test and the less significant ones.
    for (const std::size_t test : order) {
        for (std::size_t draw = 0; draw < highest.size(); ++draw) {
            highest[draw] = std::max(highest[draw], scores[test][draw]);
        }
        const auto reached = std::ranges::count_if(highest, [&](double score) { return score >= highest.front(); });
        adjusted[test] = static_cast<double>(reached) / static_cast<double>(highest.size());
    }
    for (std::size_t place = order.size() - 1; place-- > 0;) {
        adjusted[order[place]] = std::max(adjusted[order[place]], adjusted[order[place + 1]]);
    }
    return adjusted;
}

}  // namespace mnm::test
