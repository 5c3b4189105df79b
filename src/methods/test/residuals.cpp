#include "methods/test/residuals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/error.hpp"
#include "methods/fit/inference/basis.hpp"
#include "methods/test/means.hpp"
#include "methods/test/spread.hpp"

namespace mnm::test {
namespace {

/// A node at one time, less the columns that are removed.
struct Adjusted {
    const Coded* variable = nullptr;
    Values values;
};

[[noreturn]] void refuse_redundant(const Coded& node, const Coded& moderator) {
    throw InputError(
        fmt::format("'{}' follows exactly from the moderator '{}' and the other columns, as a sum score and its items "
                    "do, so it has no edges to test. Leave one of these out with --exclude.",
                    node.name, moderator.name));
}

/// The residual of a logistic regression on columns of unit variance. A weak ridge keeps it finite where a rare answer
/// can be predicted perfectly.
Values logistic_residual(const Values& answers, const Matrix& design, const Values& roots) {
    constexpr double ridge = 0.25;
    const Index size = design.columns;
    Values coefficients(size);
    Values residual(roots.size());
    Values sds(roots.size());
    double moved = 1;
    for (int iteration = 0;; ++iteration) {
        const Values fitted = combination(design, coefficients);
        for (std::size_t row = 0; row < roots.size(); ++row) {
            const double chance = 1 / (1 + std::exp(-fitted[row] / roots[row]));
            residual[row] = roots[row] * (answers[row] - chance);
            sds[row] = std::sqrt(chance * (1 - chance));
        }
        if (moved < 1e-2 || iteration == 50) return residual;
        Values gradient = cross_products(design, as_column(residual)).values;
        add_multiple(gradient, -ridge, coefficients);
        Matrix curvature = cross_products(times(design, sds));
        for (Index i = 0; i < size; ++i) curvature[i][i] += ridge;
        invert(curvature.values, size);
        const Values step = combination(curvature, gradient);
        moved = std::sqrt(dot(step, step));
        add_multiple(coefficients, std::min(1.0, 2 / moved), step);
    }
}

/// The regressions of one moderator's test.
class Regressions {
public:
    Regressions(const Sample& sample, int moderator, Shuffle shuffle)
        : sample_(sample),
          moderator_(sample.variables[moderator]),
          rows_(static_cast<double>(sample.rows())),
          means_(sample, moderator, shuffle == Shuffle::within) {
        result_.predictors = sample.nodes_besides(moderator);
        result_.responses = sample.nodes_besides(sample.lags.empty() ? moderator : -1);
        for (const std::size_t time : sample.predictor_times()) add_nodes(result_.predictors, time);
        predictors_ = nodes_.size();
        if (!sample.lags.empty()) add_nodes(result_.responses, 0);
        remove_means();
        // An earlier state that changes a later variance would change standardised slopes, though it moderates nothing.
        const bool standardise = sample.lags.empty() || shuffle == Shuffle::between;
        for (Adjusted& node : nodes_) {
            if (dot(node.values, node.values) == 0) refuse_redundant(*node.variable, moderator_);
            const bool gaussian = node.variable->groups.empty();
            result_.rescaled.push_back(!gaussian ||
                                       (standardise && spread_differs(node.values, moderator_, sample.roots)));
            if (gaussian && result_.rescaled.back()) {
                const Values factors = inverse_sds(node.values, moderator_, sample.roots, 2);
                node.values = means_.remove(times(node.values, factors));
            }
            node.values = rescaled(std::move(node.values), rows_);
        }
    }

    Residuals run() && {
        result_.errors = result_.unique = result_.outcomes = result_.balance = Matrix(sample_.rows(), 0);
        if (!sample_.lags.empty()) {
            regress_on_earlier();
        } else if (sample_.neighbours.empty()) {
            regress_on_all();
        } else {
            regress_on_neighbours();
        }
        if (sample_.lags.empty()) balance_binary_nodes();
        return std::move(result_);
    }

private:
    void add_nodes(const std::vector<int>& variables, std::size_t time) {
        for (const int v : variables) {
            nodes_.push_back({&sample_.variables[v], times(sample_.variables[v].values[time], sample_.roots)});
        }
    }

    void remove_means() {
        for (std::size_t place = 0; place < predictors_; ++place) {
            const double correlation = means_.correlation(nodes_[place].values);
            if (place > 0 && !(correlation > result_.correlation)) continue;
            result_.correlation = correlation;
            result_.closest = result_.predictors[place % result_.predictors.size()];
        }
        Matrix all(sample_.rows(), 0);
        for (const Adjusted& node : nodes_) all.add(means_.remove(node.values));
        means_.add_curves(all);
        for (Adjusted& node : nodes_) node.values = means_.remove(std::move(node.values));
        result_.removed = means_.columns();
    }

    [[nodiscard]] std::vector<std::size_t> all_predictors() const {
        std::vector<std::size_t> places(predictors_);
        std::iota(places.begin(), places.end(), 0);
        return places;
    }

    [[nodiscard]] Matrix columns_at(const std::vector<std::size_t>& places) const {
        Matrix columns(sample_.rows(), 0);
        for (const std::size_t place : places) columns.add(nodes_[place].values);
        return columns;
    }

    [[nodiscard]] Matrix duals_at(const std::vector<std::size_t>& places) const {
        const Matrix columns = columns_at(places);
        Matrix duals = Basis(columns).duals();
        for (std::size_t j = 0; j < places.size(); ++j) {
            if (dot(duals[j], duals[j]) == 0) refuse_redundant(*nodes_[places[j]].variable, moderator_);
        }
        return duals;
    }

    [[nodiscard]] Values at_unit_variance(std::span<const double> column) const {
        return rescaled({column.begin(), column.end()}, rows_);
    }

    /// The error of a node whose least-squares residual on the nodes at `places` is `linear`.
    [[nodiscard]] Values error_of(const Adjusted& node, const Values& linear,
                                  const std::vector<std::size_t>& places) const {
        if (node.variable->groups.empty()) return linear;
        Matrix design = times(result_.removed, Values(sample_.rows(), std::sqrt(rows_)));
        for (const std::size_t place : places) {
            if (&nodes_[place] != &node) design.add(nodes_[place].values);
        }
        Values residual = means_.remove(logistic_residual(node.variable->values[0], design, sample_.roots));
        return rescaled(std::move(residual), dot(linear, linear));
    }

    void regress_on_all() {
        const std::vector<std::size_t> places = all_predictors();
        const Matrix duals = duals_at(places);
        for (const std::size_t place : places) {
            const Values linear = at_unit_variance(duals[place]);
            result_.unique.add(linear);
            result_.errors.add(error_of(nodes_[place], linear, places));
        }
    }

    void regress_on_neighbours() {
        const std::vector<int>& variables = result_.predictors;
        for (std::size_t place = 0; place < variables.size(); ++place) {
            std::vector<std::size_t> places;
            for (const int neighbour : sample_.neighbours[variables[place]]) {
                const auto found = std::ranges::lower_bound(variables, neighbour);
                if (found != variables.end() && *found == neighbour) places.push_back(found - variables.begin());
            }
            places.push_back(place);
            const Values linear = at_unit_variance(duals_at(places)[places.size() - 1]);
            result_.unique.add(linear);
            result_.errors.add(error_of(nodes_[place], linear, places));
        }
    }

    void regress_on_earlier() {
        const std::vector<std::size_t> places = all_predictors();
        const Matrix duals = duals_at(places);
        const Matrix columns = columns_at(places);
        result_.unique = times(duals, Values(sample_.rows(), rows_));
        for (const Adjusted& node : std::span(nodes_).subspan(predictors_)) {
            Values linear = node.values;
            add_multiple(linear, -1, combination(columns, cross_products(duals, as_column(linear)).values));
            result_.outcomes.add(node.values);
            result_.errors.add(error_of(node, linear, places));
        }
    }

    void balance_binary_nodes() {
        if (std::ranges::all_of(nodes_, [](const Adjusted& node) { return node.variable->groups.empty(); })) return;
        for (std::size_t place = 0; place < nodes_.size(); ++place) {
            const Coded& node = *nodes_[place].variable;
            Values factors(sample_.rows(), 1);
            if (!node.groups.empty()) {
                const double share = dot(node.values[0], node.values[0]) / rows_;
                const Values error(result_.errors[place].begin(), result_.errors[place].end());
                factors = inverse_sds(error, moderator_, sample_.roots, 1 / (share * (1 - share)));
            }
            result_.balance.add(factors);
        }
    }

    const Sample& sample_;
    const Coded& moderator_;
    double rows_;
    Means means_;
    std::vector<Adjusted> nodes_;  ///< The predictors, and then with lags the responses.
    std::size_t predictors_ = 0;
    Residuals result_;
};

}  // namespace

Residuals find_residuals(const Sample& sample, int moderator, Shuffle shuffle) {
    return Regressions(sample, moderator, shuffle).run();
}

void edge_influence(MatrixView errors, MatrixView unique, bool directed, std::size_t i, std::size_t j,
                    std::span<double> influence) {
    const auto error_i = errors[i];
    const auto unique_j = unique[j];
    if (directed) {
        for (std::size_t t = 0; t < influence.size(); ++t) influence[t] = error_i[t] * unique_j[t];
        return;
    }
    const auto error_j = errors[j];
    const auto unique_i = unique[i];
    const double along_i = dot(error_i, unique_j) / dot(error_i, unique_i);
    const double along_j = dot(error_j, unique_i) / dot(error_j, unique_j);
    for (std::size_t t = 0; t < influence.size(); ++t) {
        influence[t] =
            (error_i[t] * (unique_j[t] - along_i * unique_i[t]) + error_j[t] * (unique_i[t] - along_j * unique_j[t])) /
            2;
    }
}

double pooled_strength(const Sample& sample, const Residuals& residuals, std::size_t i, std::size_t j) {
    const auto rows = static_cast<double>(sample.rows());
    if (!sample.lags.empty()) return dot(residuals.outcomes[i], residuals.unique[j]) / rows;
    // The residuals of two nodes that are regressed on each other correlate by minus their partial correlation.
    const bool linked = sample.neighbours.empty() ||
                        std::ranges::binary_search(sample.neighbours[residuals.responses[i]], residuals.predictors[j]);
    return (linked ? -1 : 1) * dot(residuals.unique[i], residuals.unique[j]) / rows;
}

}  // namespace mnm::test
