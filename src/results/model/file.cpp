#include "results/model/file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "results/model/stored_options.hpp"
#include "store/columns.hpp"

namespace mnm {
namespace {

using hdf5::Group;

/// The indicators, or the one column, that a variable can supply.
std::size_t levels_of(const Variable& variable) {
    return std::max<std::size_t>(1, variable.categories.size());
}

std::vector<Variable> variables_then_covariates(const Model& model) {
    std::vector<Variable> all = model.variables;
    all.insert(all.end(), model.covariates.begin(), model.covariates.end());
    return all;
}

/// The members that are one column each. `column(name, type, member)` writes or reads it.
void visit_scaling(const auto& column) {
    column("mean", 0.0, &Scaling::mean);
    column("sd", 0.0, &Scaling::sd);
    column("min", 0.0, &Scaling::min);
    column("max", 0.0, &Scaling::max);
}

void visit_node(const auto& column) {
    column("variable", 0, &NodeFit::node);
    column("moderator", 0, &NodeFit::moderator);
    column("terms", std::int64_t{}, &NodeFit::terms);
    column("lambda", 0.0, &NodeFit::lambda);
    column("lambda_max", 0.0, &NodeFit::lambda_max);
    column("lambda_index", 0, &NodeFit::lambda_index);
    column("path_length", 0, &NodeFit::path_length);
    column("moderation_penalty", 0.0, &NodeFit::moderation_penalty);
    column("deviance", 0.0, &NodeFit::deviance);
    column("converged", false, &NodeFit::converged);
}

void visit_coefficient(const auto& column) {
    column("category", 0, &Coefficient::category);
    column(
        "variable_1", 0, [](auto& c) -> auto& { return c.first.variable; });
    column(
        "category_1", 0, [](auto& c) -> auto& { return c.first.level; });
    column(
        "variable_2", 0, [](auto& c) -> auto& { return c.second.variable; });
    column(
        "category_2", 0, [](auto& c) -> auto& { return c.second.level; });
    column("value", 0.0, &Coefficient::value);
    column("center", 0.0, &Coefficient::centre);
    column("scale", 0.0, &Coefficient::scale);
    column("kept", false, &Coefficient::kept);
}

void visit_effect(const auto& column) {
    column("weight", 0.0, &Effect::weight);
    column("sign", 0, &Effect::sign);
    column("slope", 0.0, &Effect::slope);
    column("conflict", false, &Effect::conflict);
    column("models", 0, &Effect::models);
}

void visit_inference(const auto& column) {
    column("lower", 0.0, &Inference::lower);
    column("upper", 0.0, &Inference::upper);
    column("p_value", 0.0, &Inference::p_value);
}

void visit_fixed(const auto& column) {
    column("variable", 0, &FixedValue::variable);
    column("value", 0.0, &FixedValue::value);
}

auto column_writer(const Group& table, const auto& items) {
    return [&]<class T>(const char* name, T, const auto& member) { table.write_each<T>(name, items, member); };
}

auto column_reader(const Group& table, auto& items) {
    return [&]<class T>(const char* name, T, const auto& member) { table.read_each<T>(name, items, member); };
}

/// A list with an entry for each variable of an effect is the columns NAME_1 to NAME_3, the last blank for a pair.
template <class T>
void write_per_variable(const Group& table, const char* name, const Model& model, std::vector<T> Effect::*list,
                        T blank) {
    for (std::size_t k = 0; k < 3; ++k) {
        table.write_each<T>(fmt::format("{}_{}", name, k + 1), model.effects, [&](const Effect& effect) {
            return k < (effect.*list).size() ? (effect.*list)[k] : blank;
        });
    }
}

void read_per_variable(const Group& table, const char* name, Model& model, std::vector<double> Effect::*list) {
    for (std::size_t k = 0; k < 3; ++k) {
        const auto values = table.read<double>(fmt::format("{}_{}", name, k + 1), model.effects.size());
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (k < model.effects[i].variables.size()) (model.effects[i].*list).push_back(values[i]);
        }
    }
}

void write_scaled_variables(const Group& group, const Model& model) {
    write_variables(group, variables_then_covariates(model));
    const Group table = group.group("variables");
    std::vector<bool> covariate(model.variables.size(), false);
    covariate.resize(model.variables.size() + model.covariates.size(), true);
    table.write("covariate", covariate);
    visit_scaling(column_writer(table, model.scalings));

    const auto knots = flatten(model.scalings, &Scaling::knots);
    if (knots.empty()) return;
    const Group scores = group.create_group("normal_scores");
    scores.write_each<int>("variable", knots, &Owned<double>::owner);
    scores.write_each<double>("value", knots, [](const auto& knot) { return *knot.item; });
    scores.write_each<double>("score", flatten(model.scalings, &Scaling::scores),
                              [](const auto& s) { return *s.item; });
}

void read_scaled_variables(const Group& group, Model& model) {
    const std::vector<Variable> all = read_variables(group);
    const Group table = group.group("variables");
    const auto covariate = table.read<bool>("covariate", all.size());
    table.require(std::is_sorted(covariate.begin(), covariate.end()), "covariate", "is out of order");
    for (std::size_t i = 0; i < all.size(); ++i) (covariate[i] ? model.covariates : model.variables).push_back(all[i]);
    model.scalings.resize(all.size());
    visit_scaling(column_reader(table, model.scalings));
    if (group.has("normal_scores")) {
        const Group scores = group.group("normal_scores");
        distribute(scores, "variable", scores.read<double>("value"), model.scalings, &Scaling::knots);
        distribute(scores, "variable", scores.read<double>("score"), model.scalings, &Scaling::scores);
    }
    for (std::size_t i = 0; i < all.size(); ++i) {
        group.require(all[i].transform != Transform::nonparanormal || !model.scalings[i].knots.empty(), "normal_scores",
                      "lacks a variable");
    }
}

void write_nodes(const Group& group, const Model& model) {
    visit_node(column_writer(group.create_group("nodes"), model.nodes));

    const Group intercepts = group.create_group("intercepts");
    const auto rows = flatten(model.nodes, &NodeFit::intercepts);
    intercepts.write_each<int>("node", rows, &Owned<double>::owner);
    intercepts.write_each<int>("category", rows, &Owned<double>::position);
    intercepts.write_each<double>("value", rows, [](const auto& row) { return *row.item; });
    intercepts.write_each<double>("tau", rows,
                                  [&](const auto& row) { return model.nodes[row.owner].tau.at(row.position); });

    const Group table = group.create_group("coefficients");
    const auto coefficients = flatten(model.nodes, &NodeFit::coefficients);
    table.write_each<int>("node", coefficients, &Owned<Coefficient>::owner);
    visit_coefficient([&]<class T>(const char* name, T, const auto& member) {
        table.write_each<T>(name, coefficients, [&](const auto& row) { return std::invoke(member, *row.item); });
    });
}

void check_nodes(const Group& group, const Model& model) {
    const std::vector<Variable> all = variables_then_covariates(model);
    const auto below = [](int index, std::size_t end) { return index >= 0 && std::cmp_less(index, end); };
    const auto exists = [&](Factor f) {
        return below(f.variable, all.size()) && below(f.level, levels_of(all[f.variable]));
    };
    for (const NodeFit& node : model.nodes) {
        const std::size_t nodes = model.variables.size();
        group.require(below(node.node, nodes) && (node.moderator == -1 || below(node.moderator, nodes)), "nodes",
                      "has an index out of range");
        const std::size_t categories = levels_of(all[node.node]);
        group.require(node.intercepts.size() == categories, "intercepts", "has the wrong size");
        for (const Coefficient& c : node.coefficients) {
            group.require(
                below(c.category, categories) && exists(c.first) && (c.second.variable == -1 || exists(c.second)),
                "coefficients", "has an index out of range");
        }
    }
}

void read_nodes(const Group& group, Model& model) {
    const Group nodes = group.group("nodes");
    model.nodes.resize(nodes.read<int>("variable").size());
    visit_node(column_reader(nodes, model.nodes));

    const Group intercepts = group.group("intercepts");
    distribute(intercepts, "node", intercepts.read<double>("value"), model.nodes, &NodeFit::intercepts);
    distribute(intercepts, "node", intercepts.read<double>("tau"), model.nodes, &NodeFit::tau);

    const Group table = group.group("coefficients");
    std::vector<Coefficient> coefficients(table.read<int>("node").size());
    visit_coefficient(column_reader(table, coefficients));
    distribute(table, "node", coefficients, model.nodes, &NodeFit::coefficients);
    check_nodes(group, model);
}

void write_effects(const Group& table, const Model& model) {
    write_per_variable(table, "variable", model, &Effect::variables, -1);
    visit_effect(column_writer(table, model.effects));
    write_per_variable<double>(table, "nodewise", model, &Effect::nodewise, NAN);
    write_per_variable<double>(table, "nodewise_slope", model, &Effect::nodewise_slopes, NAN);
    if (model.options.select != Selection::fdr) return;
    std::vector<Inference> inferences;
    inferences.reserve(model.effects.size());
    for (const Effect& effect : model.effects)
        inferences.push_back(effect.inference.value_or(Inference{NAN, NAN, NAN}));
    visit_inference(column_writer(table, inferences));
}

void read_effects(const Group& table, Model& model) {
    const auto first = table.read<int>("variable_1");
    const auto second = table.read<int>("variable_2", first.size());
    const auto third = table.read<int>("variable_3", first.size());
    for (std::size_t i = 0; i < first.size(); ++i) {
        std::vector<int> variables{first[i], second[i]};
        if (third[i] != -1) variables.push_back(third[i]);
        const bool ascending = std::is_sorted(variables.begin(), variables.end(), std::less_equal{});
        table.require(ascending && first[i] >= 0 && variables.back() < std::ssize(model.variables), "variable_1",
                      "and its neighbours have an index out of range");
        model.effects.push_back({.variables = std::move(variables)});
    }
    visit_effect(column_reader(table, model.effects));
    read_per_variable(table, "nodewise", model, &Effect::nodewise);
    read_per_variable(table, "nodewise_slope", model, &Effect::nodewise_slopes);
    if (!table.has("p_value")) return;
    std::vector<Inference> inferences(model.effects.size());
    visit_inference(column_reader(table, inferences));
    for (std::size_t i = 0; i < inferences.size(); ++i) {
        if (!std::isnan(inferences[i].p_value)) model.effects[i].inference = inferences[i];
    }
}

void read_fixed(const Group& table, Model& model) {
    model.fixed.resize(table.read_indices("variable", 0, model.variables.size()).size());
    visit_fixed(column_reader(table, model.fixed));
    for (const auto& [variable, value] : model.fixed) {
        const auto categories = static_cast<double>(model.variables[variable].categories.size());
        table.require(categories == 0 || (value >= 0 && value < categories), "value", "is no category");
    }
}

}  // namespace

void write_model(const Group& group, const Model& model) {
    group.set("rows", static_cast<std::int64_t>(model.rows));
    write_fit_options(group.create_group("options"), model.options);
    write_scaled_variables(group, model);
    write_nodes(group, model);
    write_effects(group.create_group("effects"), model);
    if (!model.fixed.empty()) visit_fixed(column_writer(group.create_group("fixed"), model.fixed));
}

Model read_model(const Group& group) {
    Model model{.rows = static_cast<std::size_t>(group.get<std::int64_t>("rows"))};
    read_scaled_variables(group, model);
    model.options = read_fit_options(group.group("options"), model.variables.size());
    read_nodes(group, model);
    read_effects(group.group("effects"), model);
    if (group.has("fixed")) read_fixed(group.group("fixed"), model);
    return model;
}

void write_model_file(const OutputFile& output, const Provenance& provenance, const ModelFile& content) {
    write_result(output, provenance, [&](const Group& root) {
        root.set("source", content.source);
        root.set("rows_dropped", static_cast<std::int64_t>(content.rows_dropped));
        if (content.by >= 0) root.set("by", content.by);
        write_model(root, content.model);
        if (content.data) write_dataset(root.create_group("data"), *content.data);
    });
}

std::optional<Dataset> read_analysed_rows(const Group& root, const Model& model) {
    if (!root.has("data")) return std::nullopt;
    Dataset data = read_dataset(root.group("data"));
    root.require(data.columns.size() == model.variables.size() && data.covariates.size() == model.covariates.size(),
                 "data", "has other variables than the model");
    return data;
}

ModelFile read_model_file(const ResultFile& file, WithData with_data) {
    file.require_kind({"model"});
    const Group& root = file.root();
    ModelFile content{.model = read_model(root),
                      .source = root.get<std::string>("source"),
                      .rows_dropped = static_cast<std::size_t>(root.get<std::int64_t>("rows_dropped"))};
    if (root.has_attribute("by")) content.by = root.get<int>("by");
    root.require(content.by < std::ssize(content.model.variables), "by", "is out of range");
    if (with_data == WithData::yes) content.data = read_analysed_rows(root, content.model);
    return content;
}

}  // namespace mnm
