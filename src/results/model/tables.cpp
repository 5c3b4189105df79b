#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "model/candidates.hpp"
#include "model/centrality.hpp"
#include "model/directed.hpp"
#include "model/slopes.hpp"
#include "model/words.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/model/repeated.hpp"
#include "results/model/view.hpp"

namespace mnm {
namespace {

Cell moderator_cell(const Model& model, const NodeFit& node) {
    return node.moderator < 0 ? Cell() : Cell(model.variables[node.moderator].name);
}

/// An effect of a lagged model has one regression, so its values for each variable only repeat its own.
Table without_values_per_variable(Table table) {
    for (std::size_t j = table.headings.size(); j-- > 0;) {
        const std::string& name = table.headings[j].name;
        if (!name.starts_with("nodewise_") && !name.starts_with("slope_")) continue;
        table.headings.erase(table.headings.begin() + static_cast<std::ptrdiff_t>(j));
        for (std::vector<Cell>& row : table.rows) row.erase(row.begin() + static_cast<std::ptrdiff_t>(j));
    }
    return table;
}

Table model_effects_table(const Model& model) {
    Table table{effect_headings(model.variables,
                                {"weight", "sign", "slope", "conflict", "nodewise_1", "nodewise_2", "nodewise_3",
                                 "nodewise_slope_1", "nodewise_slope_2", "nodewise_slope_3", "models", "lower", "upper",
                                 "p_value", "slope_1", "slope_2", "slope_3", "doubtful", "weakest_z"})};
    if (model.imputation.count > 0) table.headings.emplace_back("imputations");
    for (const Effect& effect : model.effects) {
        std::vector<Cell> cells{effect.weight, effect.sign, effect.slope, effect.conflict};
        for (const std::vector<double>* values : {&effect.nodewise, &effect.nodewise_slopes}) {
            for (std::size_t k = 0; k < 3; ++k) cells.emplace_back(k < values->size() ? (*values)[k] : NAN);
        }
        const Inference test = effect.inference.value_or(Inference{NAN, NAN, NAN});
        cells.insert(cells.end(), {effect.models, test.lower, test.upper, test.p_value});
        for (const double slope : moderator_slopes(model, effect)) cells.emplace_back(slope);
        cells.insert(cells.end(), {is_judged(model, effect) ? Cell(effect.doubtful) : Cell(), weakest_z(effect)});
        if (model.imputation.count > 0) cells.emplace_back(effect.imputations);
        table.add(effect_cells(model.variables, effect.variables, cells));
    }
    return is_lagged(model.variables) ? without_values_per_variable(std::move(table)) : table;
}

Table model_nodes_table(const Model& model) {
    Table table{{"name", "moderator", "terms", "lambda", "lambda_max", "lambda_index", "path_length",
                 "moderation_penalty", "deviance", "converged", "intercept", "tau"}};
    const auto only = [](const std::vector<double>& values) { return values.size() == 1 ? values[0] : NAN; };
    for (const NodeFit& node : model.nodes) {
        table.add({model.variables[node.node].name, moderator_cell(model, node), node.terms, node.lambda,
                   node.lambda_max, node.lambda_index, node.path_length, node.moderation_penalty, node.deviance,
                   node.converged, only(node.intercepts), only(node.tau)});
    }
    return table;
}

Table model_intercepts_table(const Model& model) {
    Table table{{"node", "moderator", "category", "value", "tau"}};
    for (const NodeFit& node : model.nodes) {
        const Variable& response = model.variables[node.node];
        for (int k = 0; k < std::ssize(node.intercepts); ++k) {
            table.add({response.name, moderator_cell(model, node), category_cell(response, k), node.intercepts[k],
                       node.tau[k]});
        }
    }
    return table;
}

Table model_coefficients_table(const Model& model) {
    Table table{{"node", "moderator", "category", "variable_1", "category_1", "variable_2", "category_2", "value",
                 "slope", "center", "scale", "kept"}};
    for (const NodeFit& node : model.nodes) {
        const Variable& response = model.variables[node.node];
        for (const Coefficient& one : node.coefficients) {
            std::vector<Cell> cells{response.name, moderator_cell(model, node), category_cell(response, one.category)};
            for (const Factor factor : {one.first, one.second}) {
                const Variable* variable = factor.variable < 0 ? nullptr : &variable_at(model, factor.variable);
                cells.push_back(variable != nullptr ? Cell(variable->name) : Cell());
                cells.push_back(variable != nullptr ? category_cell(*variable, factor.level) : Cell());
            }
            cells.insert(cells.end(), {one.value, one.slope(), one.centre, one.scale, one.kept});
            table.add(std::move(cells));
        }
    }
    return table;
}

Table model_variables_table(const Model& model) {
    Table table{{"name", "type", "covariate", "transform", "mean", "sd", "min", "max", "categories", "text", "group"}};
    for (int i = 0; i < std::ssize(model.scalings); ++i) {
        const Variable& variable = variable_at(model, i);
        if (variable.lag > 0) continue;
        const Scaling& scaling = model.scalings[i];
        const bool numeric = variable.categories.empty();
        const auto moment = [&](double value) { return numeric ? value : NAN; };
        table.add({variable.name, type_words(variable.type), i >= std::ssize(model.variables),
                   transform_words(variable.centred.value_or(variable.transform)), moment(scaling.mean),
                   moment(scaling.sd), moment(scaling.min), moment(scaling.max),
                   numeric ? Cell() : Cell(join(variable.categories, "|")),
                   variable.text.empty() ? Cell() : Cell(variable.text),
                   variable.group.empty() ? Cell() : Cell(variable.group)});
    }
    return table;
}

Table model_adjacency_table(const Model& model) {
    if (is_lagged(model.variables)) return arrows_matrix(model);
    Table table{{"variable"}};
    for (const Variable& variable : model.variables) {
        if (variable.name == table.headings[0].name) table.headings[0].name = "";  // Headings are keys in JSON.
        table.headings.emplace_back(variable.name);
        table.rows.emplace_back(model.variables.size() + 1, Cell(0.0))[0] = variable.name;
    }
    for (const Effect& effect : model.effects) {
        if (effect.variables.size() != 2) break;
        table.rows[effect.variables[0]][effect.variables[1] + 1] = effect.weight;
        table.rows[effect.variables[1]][effect.variables[0] + 1] = effect.weight;
    }
    return table;
}

Table model_centrality_table(const Model& model) {
    const Centrality values = centrality(model);
    Table table{{"variable"}};
    for (const Measure measure : measures_of(model)) table.headings.push_back(measure_heading(measure));
    for (const int i : responses(model.options, model.variables.size())) {
        std::vector<Cell> cells{model.variables[i].name};
        for (const Measure measure : measures_of(model)) cells.emplace_back(values[measure][i]);
        table.add(std::move(cells));
    }
    return table;
}

}  // namespace

const Variable& variable_at(const Model& model, int index) {
    const int nodes = static_cast<int>(model.variables.size());
    return index < nodes ? model.variables[index] : model.covariates[index - nodes];
}

Cell category_cell(const Variable& variable, int category) {
    return variable.categories.empty() ? Cell() : Cell(variable.categories[category]);
}

std::vector<NamedTable> model_tables(const Model& model) {
    const auto of_model = [&](Table (*make)(const Model&)) { return [&model, make] { return make(model); }; };
    const auto is_pair = [](const Effect& effect) { return effect.variables.size() == 2; };
    const std::span pairs(model.effects.begin(),
                          std::partition_point(model.effects.begin(), model.effects.end(), is_pair));
    return {{"effects", of_model(model_effects_table),
             joined_cautions(
                 {scale_warning(model.variables, model.effects), doubt_warning(model.variables, model.effects)})},
            {"nodes", of_model(model_nodes_table)},
            {"coefficients", of_model(model_coefficients_table)},
            {"intercepts", of_model(model_intercepts_table)},
            {"variables", of_model(model_variables_table)},
            {"adjacency", of_model(model_adjacency_table),
             joined_cautions({scale_warning(model.variables, pairs), conflict_warning(model.variables, pairs),
                              doubt_warning(model.variables, pairs)})},
            {"centrality", of_model(model_centrality_table), centrality_caveat(model)}};
}

NamedTable stacked_table(const std::string& name, const char* heading, std::vector<LabelledModel> models) {
    const auto table_of = [name](const Model& model) {
        const std::vector<NamedTable> tables = model_tables(model);
        return *std::ranges::find(tables, name, &NamedTable::name);
    };
    NamedTable stacked{name};
    for (const auto& [label, model] : models) {
        if (stacked.caveat.empty()) stacked.caveat = table_of(*model).caveat;
    }
    stacked.make = [=, models = std::move(models)] {
        Table all;
        for (const auto& [label, model] : models) {
            Table part = table_of(*model).make();
            all.headings = std::move(part.headings);
            for (std::vector<Cell>& row : part.rows) {
                row.insert(row.begin(), label);
                all.rows.push_back(std::move(row));
            }
        }
        all.headings.insert(all.headings.begin(), heading);
        return all;
    };
    return stacked;
}

}  // namespace mnm
