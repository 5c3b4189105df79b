#include "methods/test/means.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "methods/fit/inference/matrix.hpp"
#include "methods/test/moderator.hpp"

namespace mnm::test {
namespace {

std::vector<Values> curves_of(const Sample& sample, int moderator) {
    const std::vector<Values> adjusters = sample.adjusters(moderator);
    std::vector<Values> curves;
    for (const std::size_t time : sample.predictor_times()) {
        for (const Values& column : sample.variables[moderator].columns(time)) {
            if (sample.variables[moderator].groups.empty()) {
                curves.push_back(times(column, column));
                curves.push_back(times(curves.back(), column));
            }
            for (const Values& adjuster : adjusters) curves.push_back(times(column, adjuster));
        }
    }
    return curves;
}

}  // namespace

Means::Means(const Sample& sample, int moderator, bool within)
    : sample_(sample), moderator_(moderator), within_(within), adjusters_(sample.rows(), 0) {
    extend(adjusters_, sample.roots);
    for (const Values& adjuster : sample.adjusters(moderator)) extend(adjusters_, times(adjuster, sample.roots));
    shared_ = adjusters_;
    std::vector<Values> deviations;
    for (const std::size_t time : sample.predictor_times()) {
        for (const Values& column : sample.variables[moderator].columns(time)) {
            extend(shared_, times(column, sample.roots));
            if (within) extend(shared_, deviations.emplace_back(times(within_units(sample, column), sample.roots)));
        }
    }
    for (std::size_t unit = 0; within && unit + 1 < sample.starts.size(); ++unit) {
        Matrix& own = own_.emplace_back(sample.starts[unit + 1] - sample.starts[unit], 0);
        if (own.rows < std::ssize(deviations) + 3) continue;
        for (const Values& column : deviations) {
            Values part(column.begin() + sample.starts[unit], column.begin() + sample.starts[unit + 1]);
            if (dot(part, part) > 1e-12) extend(own, std::move(part));
        }
    }
}

void Means::add_curves(const Matrix& left) {
    const std::vector<Values> curves = curves_of(sample_, moderator_);
    const double least_share =
        2 * std::log(2.0 * static_cast<double>(left.columns * curves.size())) / static_cast<double>(sample_.rows());
    const auto consider = [&](const Values& curve) {
        if (5 * shared_.columns >= shared_.rows) return;
        const Values column = rescaled(without(shared_, times(curve, sample_.roots)), 1);
        for (Index node = 0; node < left.columns; ++node) {
            if (std::pow(dot(column, left[node]), 2) > least_share * dot(left[node], left[node])) {
                return shared_.add(column);
            }
        }
    };
    for (const Values& curve : curves) {
        if (within_) consider(within_units(sample_, curve));
        consider(curve);
    }
}

Values Means::remove(Values column) const {
    column = without(shared_, std::move(column));
    for (std::size_t unit = 0; unit < own_.size(); ++unit) {
        const std::span part(&column[sample_.starts[unit]], own_[unit].rows);
        add_multiple(part, -1, combination(own_[unit], cross_products(own_[unit], as_column(part)).values));
    }
    return column;
}

double Means::correlation(const Values& column) const {
    const Values before = without(adjusters_, column);
    const Values after = without(shared_, column);
    return std::sqrt(std::max(0.0, 1 - dot(after, after) / dot(before, before)));
}

}  // namespace mnm::test
