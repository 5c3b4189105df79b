#include "methods/test/moderator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/error.hpp"
#include "methods/fit/inference/basis.hpp"

namespace mnm::test {
namespace {

/// With less of its variance within clusters, as age has in a diary, a moderator counts as constant within them.
constexpr double least_within_share = 0.1;

/// Per unit, the mean of a column under these weights.
Values means_under(const Sample& sample, std::span<const double> column, std::span<const double> weights) {
    if (sample.starts.empty()) return {column.begin(), column.end()};
    Values means;
    for (std::size_t unit = 0; unit + 1 < sample.starts.size(); ++unit) {
        const auto own = weights.subspan(sample.starts[unit], sample.starts[unit + 1] - sample.starts[unit]);
        means.push_back(dot(own, column.subspan(sample.starts[unit])) / std::accumulate(own.begin(), own.end(), 0.0));
    }
    return means;
}

/// Gives each row its unit's value.
Values by_row(const Sample& sample, Values by_unit) {
    if (sample.starts.empty()) return by_unit;
    Values values;
    for (std::size_t unit = 0; unit < by_unit.size(); ++unit) values.resize(sample.starts[unit + 1], by_unit[unit]);
    return values;
}

/// The share of the columns' variance that lies within units.
double within_share(const Sample& sample, const std::vector<Values>& columns) {
    const Values constant = rescaled(sample.roots, 1);
    double within = 0;
    double total = 0;
    for (const Values& column : columns) {
        const Values deviations = times(within_units(sample, column), sample.roots);
        const Values centred = without(as_column(constant), times(column, sample.roots));
        within += dot(deviations, deviations);
        total += dot(centred, centred);
    }
    return total > 0 ? within / total : 0;
}

/// What the constant and the adjusters leave of the columns, orthonormal under the weights whose roots are given.
Matrix orthogonal_columns(const std::vector<Values>& columns, const std::vector<Values>& adjusters,
                          const Values& roots) {
    Matrix basis(roots.size(), 0);
    extend(basis, roots);
    for (const Values& adjuster : adjusters) extend(basis, times(adjuster, roots));
    const std::size_t known = basis.values.size();
    for (const Values& column : columns) extend(basis, times(column, roots));
    return Matrix(MatrixView(basis.rows, std::span(basis.values).subspan(known)));
}

/// From the regression of W on the moderator's columns and the adjusters. Empty if these are collinear.
Matrix level_columns(const Sample& sample, const Coded& variable, std::size_t time, const std::vector<Values>& columns,
                     const std::vector<Values>& adjusters) {
    Matrix design(as_column(sample.roots));
    for (const auto* list : {&adjusters, &columns}) {
        for (const Values& column : *list) design.add(times(column, sample.roots));
    }
    const Matrix duals = Basis(design).duals();
    Matrix slopes(sample.rows(), 0);
    for (Index j = 1 + std::ssize(adjusters); j < duals.columns; ++j) {
        if (dot(duals[j], duals[j]) == 0) return {};
        slopes.add(times(duals[j], reciprocals(sample.roots)));
    }

    Matrix levels(sample.rows(), 0);
    if (variable.groups.empty()) {
        for (const double sds : {-1.0, 1.0}) levels.add(combination(slopes, Values{sds}));
        return levels;
    }
    Values reference;  // The first group lies at minus the other groups' shares from the mean.
    for (const Values& indicator : variable.columns(time)) {
        reference.push_back(-dot(times(indicator, sample.roots), sample.roots) / static_cast<double>(sample.rows()));
    }
    const Values first_level = combination(slopes, reference);
    levels.add(first_level);
    for (Index j = 0; j < slopes.columns; ++j) {
        levels.add(first_level);
        add_multiple(levels[j + 1], 1, slopes[j]);
    }
    return levels;
}

std::size_t smallest_group(const Sample& sample, const Coded& variable, std::size_t time) {
    if (variable.groups.empty()) return 0;
    std::vector<std::size_t> sizes(variable.groups.size());
    for (const double group : unit_means(sample, variable.values[time])) ++sizes[std::lround(group)];
    return std::ranges::min(sizes);
}

void shuffle_within(Moderator& moderator, const Sample& sample, const std::vector<Values>& columns,
                    const std::vector<Values>& adjusters) {
    const std::size_t units = sample.starts.size() - 1;
    moderator.loadings = times(orthogonal_columns(columns, adjusters, sample.roots), reciprocals(sample.roots));
    moderator.contrasts = Matrix(as_column(Values(units, 1)));
    Values squares(sample.rows());
    for (const Values& column : columns) add_multiple(squares, 1, times(column, column));
    moderator.informative_units =
        std::ranges::count_if(unit_means(sample, squares), [](double s) { return s > 1e-12; });
}

void shuffle_between(Moderator& moderator, const Sample& sample, std::vector<Values> columns,
                     std::vector<Values> adjusters) {
    for (auto* list : {&columns, &adjusters}) {
        for (Values& column : *list) column = unit_means(sample, column);
    }
    const Values weights = unit_weights(sample);
    const Values roots = square_roots(weights);
    moderator.loadings = Matrix(as_column(by_row(sample, reciprocals(weights))));
    moderator.contrasts = times(orthogonal_columns(columns, adjusters, roots), roots);
    moderator.informative_units = weights.size();
}

}  // namespace

Values unit_means(const Sample& sample, std::span<const double> column) {
    return means_under(sample, column, times(sample.roots, sample.roots));
}

Values within_units(const Sample& sample, Values column) {
    add_multiple(column, -1, by_row(sample, unit_means(sample, column)));
    return column;
}

Values unit_weights(const Sample& sample) {
    return means_under(sample, times(sample.roots, sample.roots), Values(sample.rows(), 1));
}

Moderator code_moderator(const Sample& sample, int variable, std::size_t time) {
    const Coded& coded = sample.variables[variable];
    std::vector<Values> columns = coded.columns(time);
    std::vector<Values> adjusters = sample.adjusters(variable);
    Moderator moderator{.levels = coded.groups.empty() ? std::vector<std::string>{"-1 sd", "+1 sd"} : coded.groups};
    if (!sample.starts.empty()) {
        const bool within = within_share(sample, coded.columns(0)) >= least_within_share;
        moderator.shuffle = within ? Shuffle::within : Shuffle::between;
        std::erase_if(adjusters, [&](const Values& adjuster) {
            return within ? within_share(sample, {adjuster}) < 1e-10
                          : within_share(sample, {adjuster}) >= least_within_share;
        });
        for (auto* list : {&columns, &adjusters}) {
            for (Values& column : *list) {
                column = within ? within_units(sample, column) : by_row(sample, unit_means(sample, column));
            }
        }
    }
    moderator.to_levels = level_columns(sample, coded, time, columns, adjusters);
    if (columns.empty() || moderator.to_levels.values.empty()) {
        throw InputError(
            fmt::format("'{}' cannot be tested: {}. Test another variable, or adjust for less.", coded.name,
                        moderator.shuffle == Shuffle::within ? "its changes within people or clusters follow from what "
                                                               "is adjusted for, or do not link all its groups"
                                                             : "it does not vary beyond what is adjusted for"));
    }
    if (moderator.shuffle == Shuffle::within) {
        shuffle_within(moderator, sample, columns, adjusters);
    } else {
        shuffle_between(moderator, sample, std::move(columns), std::move(adjusters));
        moderator.smallest_group = smallest_group(sample, coded, time);
    }
    return moderator;
}

}  // namespace mnm::test
