#include "methods/fit/repeated/networks.hpp"

#include <algorithm>

#include "data/occasions.hpp"
#include "model/directed.hpp"
#include "model/predict.hpp"

namespace mnm {
namespace {

std::vector<Column> columns_between(const std::vector<Column>& columns, const std::vector<int>& people) {
    constexpr double least_share_of_sd = 0.01;  // Means differ less only if the data were centred beforehand.
    std::vector<Column> between;
    for (const Column& column : columns) {
        Column means{column.variable};
        means.variable.trait = false;
        if (column.variable.trait) {
            means.values = person_means(column.values, people);
            between.push_back(std::move(means));
            continue;
        }
        if (column.variable.categories.size() > 2) continue;
        const Scaling scaling = learn_scaling(column);
        means = {{.name = column.variable.name, .text = column.variable.text, .group = column.variable.group},
                 person_means(transformed_values(column, scaling), people)};
        const Scaling of_means = learn_scaling(means);
        if (of_means.max - of_means.min > least_share_of_sd * scaling.sd) between.push_back(std::move(means));
    }
    return between;
}

RegressionRows rows_between(const Dataset& data, const FitOptions& options) {
    const std::vector<int> people = person_numbers(data);
    RegressionRows rows{.table = {.columns = columns_between(data.columns, people),
                                  .covariates = columns_between(data.covariates, people),
                                  .measured_rows = count_numbered(people)},
                        .options = options,
                        .use = {.people = count_numbered(people)}};
    if (data.weights.empty()) return rows;
    rows.table.weights = person_means(data.weights, people);
    for (const double largest = std::ranges::max(rows.table.weights); double& weight : rows.table.weights)
        weight /= largest;
    return rows;
}

}  // namespace

Model fit_repeated(const Dataset& data, const FitOptions& options, Executor& executor, TableFit fit_table) {
    return fit_rows(network_rows(data, options, executor, fit_table), executor, fit_table);
}

Model fit_rows(const RegressionRows& rows, Executor& executor, TableFit fit_table) {
    Model model = fit_table(rows.table, rows.options, executor);
    model.row_use = rows.use;
    return model;
}

RegressionRows network_rows(const Dataset& data, const FitOptions& options, Executor& executor, TableFit fit_table) {
    RegressionRows rows = rows_to_fit(data, options);
    if (options.network != Network::contemporaneous) return rows;
    rows.options.network = Network::main;
    rows.options.shortlist.reset();  // It holds effects of the contemporaneous network.
    const Model lagged = fit_rows(rows, executor, fit_table);
    rows = residual_rows(lagged, std::move(rows));
    rows.options.shortlist = options.shortlist;
    return rows;
}

RegressionRows residual_rows(const Model& lagged, RegressionRows rows) {
    const Predictions predictions = predict(lagged, rows.table);
    const int measured = measured_count(lagged.variables);
    rows.table.columns.resize(measured);
    rows.table.measured_rows = rows.table.rows();
    for (const NodeFit& node : lagged.nodes) {
        Column& column = rows.table.columns[node.node];
        if (column.variable.type != VariableType::gaussian) continue;
        const Scaling& scaling = lagged.scalings[node.node];
        column.values = to_model_scale(column, scaling);
        for (std::size_t row = 0; row < column.values.size(); ++row) {
            column.values[row] = scaling.sd * (column.values[row] - predictions[node.node][row]);
        }
        column.variable.centred = column.variable.centred.value_or(column.variable.transform);
        column.variable.transform = Transform::none;
    }
    rows.table.scalings.clear();
    rows.options = measured_options(lagged.options, lagged.variables);
    rows.options.exogenous = lagged.options.exogenous;
    std::erase_if(rows.options.exogenous, [&](int variable) { return variable >= measured; });
    rows.options.network = Network::contemporaneous;
    return rows;
}

FitOptions between_options(FitOptions options) {
    options.network = Network::between;
    options.moderation = Moderation::none;
    options.moderators.clear();
    options.triples.clear();
    options.exogenous.clear();
    options.sequential = false;
    options.hierarchy = Hierarchy::none;
    options.moderation_penalty = FitOptions{}.moderation_penalty;
    return options;
}

RegressionRows rows_to_fit(const Dataset& data, const FitOptions& options) {
    return options.network == Network::between ? rows_between(data, options) : regression_rows(data, options);
}

}  // namespace mnm
