#include "methods/test/sample.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "data/scaling.hpp"

namespace mnm::test {
namespace {

/// The rows that have weight, cluster by cluster in the order of their first rows. It also fills in `starts`.
std::vector<std::size_t> ordered_rows(const TestRows& rows, std::vector<int>& starts) {
    std::vector<std::size_t> order(rows.data.rows());
    std::iota(order.begin(), order.end(), 0);
    if (!rows.data.weights.empty()) std::erase_if(order, [&](std::size_t row) { return rows.data.weights[row] == 0; });
    if (rows.data.clusters.empty()) return order;
    std::map<int, std::size_t> first_rows;
    for (const std::size_t row : order) first_rows.try_emplace(rows.data.clusters[row], row);
    std::ranges::stable_sort(order, {}, [&](std::size_t row) { return first_rows[rows.data.clusters[row]]; });
    for (int place = 0; place < std::ssize(order); ++place) {
        if (order[place] == first_rows[rows.data.clusters[order[place]]]) starts.push_back(place);
    }
    starts.push_back(static_cast<int>(order.size()));
    return order;
}

/// The ascending values that stand for groups; none if a column of numbers has more than two.
Values group_values(const Column& column) {
    Values seen;
    for (const double value : column.values) {
        const auto place = std::ranges::lower_bound(seen, value);
        if (place == seen.end() || *place != value) seen.insert(place, value);
        if (seen.size() > 2 && column.variable.type != VariableType::categorical) return {};
    }
    return seen;
}

/// From a variable's columns at all times, which share one scale.
Coded code_variable(const std::vector<const Column*>& times, const std::vector<std::size_t>& order) {
    Column all{times.front()->variable};
    for (const Column* time : times) {
        for (const std::size_t row : order) all.values.push_back(time->values[row]);
    }
    const Variable variable = all.variable;
    Coded coded{variable.name};
    const Values groups = group_values(all);
    for (const double value : groups) {
        coded.groups.push_back(variable.categories.empty() ? fmt::format("{}", value)
                                                           : variable.categories[static_cast<std::size_t>(value)]);
    }
    coded.node = groups.size() == 2 || (groups.empty() && variable.type == VariableType::gaussian);
    if (groups.empty()) {
        all.variable.type = VariableType::gaussian;
        all.values = to_model_scale(all, learn_scaling(all));
    } else {
        for (double& value : all.values) value = std::ranges::lower_bound(groups, value) - groups.begin();
    }
    for (auto at = all.values.begin(); at != all.values.end(); at += std::ssize(order)) {
        coded.values.emplace_back(at, at + std::ssize(order));
    }
    return coded;
}

}  // namespace

std::vector<Values> Coded::columns(std::size_t time) const {
    if (groups.empty()) return {values[time]};
    std::vector<Values> indicators(groups.size() - 1, Values(values[time].size()));
    for (std::size_t row = 0; row < values[time].size(); ++row) {
        if (const auto group = static_cast<std::size_t>(values[time][row]); group > 0) indicators[group - 1][row] = 1;
    }
    return indicators;
}

std::vector<std::size_t> Sample::predictor_times() const {
    std::vector<std::size_t> times(std::max<std::size_t>(lags.size(), 1));
    std::iota(times.begin(), times.end(), lags.empty() ? 0 : 1);
    return times;
}

std::vector<int> Sample::nodes_besides(int moderator) const {
    std::vector<int> nodes;
    for (int v = 0; v < std::ssize(variables); ++v) {
        if (v != moderator && variables[v].node) nodes.push_back(v);
    }
    return nodes;
}

std::vector<Values> Sample::adjusters(int moderator) const {
    std::vector<Values> columns;
    const auto add = [&](const Coded& variable, std::size_t time) {
        for (Values& column : variable.columns(time)) columns.push_back(std::move(column));
    };
    for (const Coded& covariate : covariates) add(covariate, 0);
    for (int v = 0; v < std::ssize(variables); ++v) {
        if (v == moderator || variables[v].node) continue;
        for (const std::size_t time : predictor_times()) add(variables[v], time);
    }
    return columns;
}

Sample code_sample(const TestRows& rows) {
    const Dataset& data = rows.data;
    Sample sample{.lags = rows.lags};
    const std::vector<std::size_t> order = ordered_rows(rows, sample.starts);
    for (std::size_t v = 0; v < data.columns.size(); ++v) {
        std::vector<const Column*> times{&data.columns[v]};
        for (const std::vector<Column>& earlier : rows.earlier) times.push_back(&earlier[v]);
        sample.variables.push_back(code_variable(times, order));
    }
    for (const int v : rows.exogenous) sample.variables[v].node = false;
    for (const Column& covariate : data.covariates) sample.covariates.push_back(code_variable({&covariate}, order));
    for (const std::size_t row : order) sample.roots.push_back(data.weights.empty() ? 1 : std::sqrt(data.weights[row]));
    sample.roots = rescaled(std::move(sample.roots), static_cast<double>(order.size()));
    return sample;
}

}  // namespace mnm::test
