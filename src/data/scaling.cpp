#include "data/scaling.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

#include "data/gaps.hpp"
#include "data/sums.hpp"

namespace mnm {
namespace {

double normal_score(double probability) {
    using Policy = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * probability, Policy{});
}

/// Each distinct value gets the normal quantile of (its average rank) / (n + 1). Returns the rows' scores, sorted.
std::vector<double> learn_scores(std::vector<double> values, Scaling& scaling) {
    std::sort(values.begin(), values.end());
    for (std::size_t first = 0, last = 0; first < values.size(); first = last) {
        for (++last; last < values.size() && values[last] == values[first];) ++last;
        const double rank = static_cast<double>(first + last + 1) / 2;
        scaling.knots.push_back(values[first]);
        scaling.scores.push_back(normal_score(rank / static_cast<double>(values.size() + 1)));
        std::fill(values.begin() + first, values.begin() + last, scaling.scores.back());
    }
    return values;
}

/// The broken line through (from, to), level beyond its ends.
double along_knots(const std::vector<double>& from, const std::vector<double>& to, double value) {
    if (from.empty() || std::isnan(value)) return value;
    if (value <= from.front()) return to.front();
    if (value >= from.back()) return to.back();
    const auto i = std::upper_bound(from.begin(), from.end(), value) - from.begin() - 1;
    return to[i] + (to[i + 1] - to[i]) * ((value - from[i]) / (from[i + 1] - from[i]));
}

double transformed(Transform transform, const Scaling& scaling, double value) {
    switch (transform) {
        case Transform::log:
            return std::log(value);
        case Transform::sqrt:
            return std::sqrt(value);
        case Transform::nonparanormal:
            return along_knots(scaling.knots, scaling.scores, value);
        default:
            return value;
    }
}

void learn_moments(const std::vector<double>& values, Scaling& scaling) {
    const auto n = static_cast<double>(values.size());
    const double origin = values.front();  // Keeps the digits of values that lie far from 0.
    const double mean = origin + sum_over(values.size(), [&](std::size_t i) { return values[i] - origin; }) / n;
    const double squares =
        sum_over(values.size(), [&](std::size_t i) { return (values[i] - mean) * (values[i] - mean); });
    scaling.mean = mean;
    scaling.sd = squares > 0 ? std::sqrt(squares / (n - 1)) : 1;
}

}  // namespace

bool in_domain(Transform transform, double value) {
    return transform == Transform::log ? value > 0 : transform != Transform::sqrt || value >= 0;
}

Scaling learn_scaling(const Column& column) {
    if (count_gaps(column.values) > 0) return learn_scaling({column.variable, observed(column.values)});
    Scaling scaling;
    if (column.values.empty()) return scaling;
    std::tie(scaling.min, scaling.max) = extremes(column.values);
    const Transform transform = column.variable.transform;
    if (column.variable.type != VariableType::gaussian || transform == Transform::none) {
        learn_moments(column.values, scaling);
    } else if (transform == Transform::nonparanormal) {
        learn_moments(learn_scores(column.values, scaling), scaling);
    } else {
        learn_moments(to_model_scale(column, Scaling{}), scaling);
    }
    return scaling;
}

double to_model_scale(const Variable& variable, const Scaling& scaling, double value) {
    if (variable.type != VariableType::gaussian) return value;
    return (transformed(variable.transform, scaling, value) - scaling.mean) / scaling.sd;
}

std::vector<double> to_model_scale(const Column& column, const Scaling& scaling) {
    std::vector<double> values = column.values;
    if (column.variable.type != VariableType::gaussian) return values;
    if (column.variable.transform != Transform::none) {
        for (double& value : values) value = transformed(column.variable.transform, scaling, value);
    }
    const double mean = scaling.mean;
    const double sd = scaling.sd;
    for (double& value : values) value = (value - mean) / sd;
    return values;
}

double to_data_units(const Variable& variable, const Scaling& scaling, double value) {
    if (variable.type != VariableType::gaussian) return value;
    const double unscaled = scaling.mean + scaling.sd * value;
    switch (variable.transform) {
        case Transform::log:
            return std::exp(unscaled);
        case Transform::sqrt:
            return unscaled < 0 ? 0 : unscaled * unscaled;
        case Transform::nonparanormal:
            return along_knots(scaling.scores, scaling.knots, unscaled);
        default:
            return unscaled;
    }
}

}  // namespace mnm
