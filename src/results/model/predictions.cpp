#include "results/model/predictions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "model/candidates.hpp"
#include "model/words.hpp"

namespace mnm {
namespace {

/// The share of what can be explained: 0 for a model that knows only the mean or the commonest category.
double explained_share(const Predicted& result, const std::string& name) {
    const std::vector<Variable>& variables = result.model->variables;
    for (std::size_t i = 0; i < variables.size(); ++i) {
        if (variables[i].name != name) continue;
        return variables[i].categories.empty() ? result.figures[i].r2 : result.figures[i].normalised_accuracy;
    }
    return Predictability::undefined;
}

Cell predicted_cell(const Predicted& result, int node, std::size_t row) {
    const Variable& variable = result.model->variables[node];
    const Scaling& scaling = result.model->scalings[node];
    const double value = result.values[node][row];
    if (!variable.categories.empty()) return variable.categories[static_cast<std::size_t>(value)];
    if (!variable.centred) return to_data_units(variable, scaling, value);
    const double person_mean = result.person_means[node][row];
    return to_data_units({.transform = *variable.centred}, scaling, value + person_mean / scaling.sd);
}

std::string side_by_side(const std::vector<Predicted>& results) {
    Table table{{"variable"}};
    for (const Predicted& result : results) table.headings.emplace_back(result.name, 4);
    std::vector<double> totals(results.size());
    double shared = 0;
    for (const Variable& variable : results.front().model->variables) {
        std::vector<double> shares;
        shares.reserve(results.size());
        for (const Predicted& result : results) shares.push_back(explained_share(result, variable.name));
        if (std::any_of(shares.begin(), shares.end(), [](double share) { return std::isnan(share); })) continue;
        std::vector<Cell> cells{variable.name};
        cells.insert(cells.end(), shares.begin(), shares.end());
        table.add(std::move(cells));
        for (std::size_t i = 0; i < shares.size(); ++i) totals[i] += shares[i];
        shared += 1;
    }
    if (shared == 0) return to_text(predictability_table(results));

    std::vector<Cell> means{"(mean)"};
    for (const double total : totals) means.emplace_back(total / shared);
    table.add(std::move(means));
    const auto best = std::max_element(totals.begin(), totals.end()) - totals.begin();
    return to_text(table) + "\n" +
           wrapped(fmt::format("Figures are R2, or normalised accuracy for a categorical variable, of the variables "
                               "that all models have. The highest mean is that of {}.",
                               results[best].name));
}

}  // namespace

Table predictability_table(const std::vector<Predicted>& results) {
    Table table{{"model", "variable", "type", "r2", "rmse", "accuracy", "normalized_accuracy"}};
    for (const Predicted& result : results) {
        for (const int i : responses(result.model->options, result.figures.size())) {
            const Variable& variable = result.model->variables[i];
            const auto& [r2, rmse, accuracy, normalised_accuracy] = result.figures[i];
            table.add({result.name, variable.name, type_words(variable.type), r2, rmse, accuracy, normalised_accuracy});
        }
    }
    return table;
}

std::string predictability_text(const std::vector<Predicted>& results) {
    if (results.size() > 1) return side_by_side(results);
    Table table = predictability_table(results);
    for (std::vector<Cell>& row : table.rows) row.front() = {};  // Text leaves out an empty column.
    return to_text(table) + "\n" + wrapped("The RMSE of a Gaussian variable is in sds of the training rows.");
}

Table predictions_table(const std::vector<Predicted>& results) {
    Table table;
    table.rows.resize(results.front().all_rows);
    for (const Predicted& result : results) {
        for (const int node : responses(result.model->options, result.values.size())) {
            const Variable& variable = result.model->variables[node];
            table.headings.emplace_back(results.size() > 1 ? result.name + ":" + variable.name : variable.name);
            for (std::vector<Cell>& row : table.rows) row.emplace_back();
            for (std::size_t i = 0; i < result.rows.size(); ++i) {
                table.rows.at(result.rows[i]).back() = predicted_cell(result, node, i);
            }
        }
    }
    return table;
}

}  // namespace mnm
