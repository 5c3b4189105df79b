#include "data/dataset.hpp"

#include <cmath>
#include <map>

namespace mnm {
namespace {

template <class T>
std::vector<T> gathered(const std::vector<T>& values, std::span<const std::size_t> rows) {
    std::vector<T> taken(rows.size());
    for (std::size_t i = 0; i < rows.size(); ++i) taken[i] = values[rows[i]];
    return taken;
}

/// The vectors in which a gap makes a row incomplete.
std::vector<std::vector<double>*> needed_values(Dataset& data) {
    std::vector<std::vector<double>*> needed;
    for (auto* columns : {&data.columns, &data.covariates}) {
        for (Column& column : *columns) needed.push_back(&column.values);
    }
    if (!data.weights.empty()) needed.push_back(&data.weights);
    for (const auto& [name, list] : occasion_lists) {
        if (!(data.occasions.*list).empty()) needed.push_back(&(data.occasions.*list));
    }
    return needed;
}

}  // namespace

Family family_of(VariableType type) {
    switch (type) {
        case VariableType::gaussian:
            return Family::gaussian;
        case VariableType::count:
            return Family::poisson;
        case VariableType::categorical:
            break;
    }
    return Family::multinomial;
}

std::vector<Variable> variables_in(const std::vector<Column>& columns) {
    std::vector<Variable> variables;
    variables.reserve(columns.size());
    for (const Column& column : columns) variables.push_back(column.variable);
    return variables;
}

Dataset take_rows(const Dataset& data, std::span<const std::size_t> rows) {
    Dataset part{.scalings = data.scalings};
    if (data.measured_rows > 0) part.measured_rows = data.measured_rows * rows.size() / data.rows();
    for (const auto& [variable, values] : data.columns) part.columns.push_back({variable, gathered(values, rows)});
    for (const auto& [variable, values] : data.covariates) {
        part.covariates.push_back({variable, gathered(values, rows)});
    }
    for (const auto& [name, groups] : data.groupings) part.groupings.push_back({name, gathered(groups, rows)});
    if (!data.weights.empty()) part.weights = gathered(data.weights, rows);
    for (const auto& [name, list] : occasion_lists) {
        if (!(data.occasions.*list).empty()) part.occasions.*list = gathered(data.occasions.*list, rows);
    }
    std::map<int, int> renumbered;
    for (std::size_t i = 0; !data.clusters.empty() && i < rows.size(); ++i) {
        part.clusters.push_back(renumbered.try_emplace(data.clusters[rows[i]], renumbered.size()).first->second);
    }
    return part;
}

std::vector<std::size_t> drop_incomplete_rows(Dataset& data) {
    std::vector<char> incomplete(data.rows());
    for (const std::vector<double>* values : needed_values(data)) {
        for (std::size_t i = 0; i < incomplete.size(); ++i) incomplete[i] |= std::isnan((*values)[i]) ? 1 : 0;
    }
    std::vector<std::size_t> kept;
    for (std::size_t i = 0; i < incomplete.size(); ++i) {
        if (incomplete[i] == 0) kept.push_back(i);
    }
    if (kept.size() == incomplete.size()) return kept;
    // One column at a time, so that a large table is never held twice.
    for (std::vector<double>* values : needed_values(data)) *values = gathered(*values, kept);
    for (Grouping& grouping : data.groupings) grouping.groups = gathered(grouping.groups, kept);
    return kept;
}

void drop_unseen_categories(Column& column) {
    std::vector<std::string>& labels = column.variable.categories;
    if (labels.empty()) return;
    std::vector<int> seen(labels.size());
    for (const double value : column.values) {
        if (!std::isnan(value)) seen[static_cast<std::size_t>(value)] = 1;
    }
    std::vector<double> numbers(labels.size());
    std::vector<std::string> kept;
    for (std::size_t k = 0; k < labels.size(); ++k) {
        numbers[k] = static_cast<double>(kept.size());
        if (seen[k] != 0) kept.push_back(std::move(labels[k]));
    }
    labels = std::move(kept);
    for (double& value : column.values) {
        if (!std::isnan(value)) value = numbers[static_cast<std::size_t>(value)];
    }
}

}  // namespace mnm
