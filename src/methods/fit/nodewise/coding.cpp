#include "methods/fit/nodewise/coding.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace mnm {
namespace {

/// `Layout::lags` of a table with lagged copies, which stand lag by lag.
std::vector<int> lag_numbers(const std::vector<Column>& columns) {
    std::vector<int> numbers;
    int number = 0;
    for (int lag = 0; const auto& [variable, values] : columns) {
        number += std::exchange(lag, variable.lag) == variable.lag ? 0 : 1;
        numbers.push_back(variable.trait ? Layout::any_lag : lag == 0 ? Layout::response_only : number);
    }
    return numbers;
}

}  // namespace

Coding code_variables(const Dataset& data, bool overparameterize) {
    Coding coding;
    Layout& layout = coding.layout;
    const auto add = [&](const Variable& variable, bool every_category) {
        const auto index = static_cast<int>(coding.types.size());
        const bool categorical = variable.type == VariableType::categorical;
        const int categories = categorical ? static_cast<int>(variable.categories.size()) : 1;
        coding.types.push_back(variable.type);
        coding.categories.push_back(categories);
        for (int level = categorical && !every_category ? 1 : 0; level < categories; ++level) {
            coding.factors.push_back({index, level});
            layout.variable.push_back(index);
        }
        if (every_category && categories == 2) layout.redundant.push_back(layout.columns() - 1);
    };
    layout.start.push_back(0);
    for (const Column& column : data.columns) {
        add(column.variable, overparameterize);
        layout.start.push_back(layout.columns());
    }
    if (data.columns.back().variable.lag > 0) layout.lags = lag_numbers(data.columns);
    for (const Column& column : data.covariates) add(column.variable, false);
    return coding;
}

Block<double> base_columns(const Dataset& data, const std::vector<Scaling>& scalings, const Coding& coding,
                           BlockMemory memory) {
    Block<double> values(memory);
    values.reserve(coding.factors.size() * data.rows());
    const int nodes = coding.layout.nodes();
    for (const auto& [variable, level] : coding.factors) {
        const Column& column = variable < nodes ? data.columns[variable] : data.covariates[variable - nodes];
        if (column.variable.type == VariableType::categorical) {
            for (const double category : column.values) values.push_back(category == level ? 1 : 0);
        } else {
            const std::vector<double> scaled = to_model_scale(column, scalings[variable]);
            values.insert(values.end(), scaled.begin(), scaled.end());
        }
    }
    return values;
}

std::vector<double> response_values(const Coding& coding, const Design& design, int node) {
    std::vector<double> response(design.rows);
    for (int column = coding.layout.start[node]; column < coding.layout.start[node + 1]; ++column) {
        const double factor = coding.types[node] == VariableType::categorical ? coding.factors[column].level : 1;
        for (Index row = 0; row < design.rows; ++row) response[row] += factor * design.column(column)[row];
    }
    return response;
}

TermSet candidates_of(int node, const FitOptions& options) {
    TermSet terms{.response = node, .all_products = options.moderation == Moderation::all};
    if (options.moderation == Moderation::listed) {
        terms.all_products = std::binary_search(options.moderators.begin(), options.moderators.end(), node);
        if (!terms.all_products) terms.moderators = options.moderators;
    } else if (options.moderation == Moderation::triples) {
        for (const auto& [a, b, c] : options.triples) {
            if (a == node) terms.pairs.push_back({b, c});
            if (b == node) terms.pairs.push_back({a, c});
            if (c == node) terms.pairs.push_back({a, b});
        }
        std::sort(terms.pairs.begin(), terms.pairs.end());
        terms.pairs.erase(std::unique(terms.pairs.begin(), terms.pairs.end()), terms.pairs.end());
    }
    return terms;
}

bool regresses_moderator(const FitOptions& options) {
    return !responses_among(options, options.moderators).empty();
}

TermSet common_products(const FitOptions& options) {
    TermSet terms = candidates_of(-1, options);
    if (options.moderation == Moderation::triples) {
        for (const auto& [a, b, c] : options.triples) terms.pairs.insert(terms.pairs.end(), {{a, b}, {a, c}, {b, c}});
        std::sort(terms.pairs.begin(), terms.pairs.end());
        terms.pairs.erase(std::unique(terms.pairs.begin(), terms.pairs.end()), terms.pairs.end());
    }
    return terms;
}

std::vector<int> searched_moderators(int nodes, const FitOptions& options) {
    if (options.moderation == Moderation::listed) return options.moderators;
    std::vector<int> all(nodes);
    std::iota(all.begin(), all.end(), 0);
    return all;
}

FitOptions with_only_moderator(FitOptions options, int moderator) {
    options.sequential = false;
    options.moderation = Moderation::listed;
    options.moderators = {moderator};
    return options;
}

}  // namespace mnm
