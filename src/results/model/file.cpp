#include "results/model/file.hpp"

#include <algorithm>
#include <cmath>
#include "base/error.hpp"
#include "model/candidates.hpp"
#include "model/regression_rows.hpp"
#include "model/slopes.hpp"
#include "results/model/imputation.hpp"
#include "results/model/stored_options.hpp"

namespace mnm {
namespace {

/// The indicators, or the one column, that a variable can supply.
std::size_t levels_of(const Variable& variable) {
    return std::max<std::size_t>(1, variable.categories.size());
}

std::vector<Variable> variables_then_covariates(const Model& model) {
    std::vector<Variable> all = model.variables;
    all.insert(all.end(), model.covariates.begin(), model.covariates.end());
    return all;
}

void store_scaled_variables(const Archive& file, Model& model) {
    std::vector<Variable> all = variables_then_covariates(model);
    store_variables(file, all);
    const Archive table = file["variables"];
    if (file.reading()) {
        const auto covariate = table->read<bool>("covariate", all.size());
        table->require(std::is_sorted(covariate.begin(), covariate.end()), "covariate", "is out of order");
        for (std::size_t i = 0; i < all.size(); ++i)
            (covariate[i] ? model.covariates : model.variables).push_back(all[i]);
        model.scalings.resize(all.size());
    } else {
        std::vector<bool> covariate(model.variables.size(), false);
        covariate.resize(all.size(), true);
        table->write("covariate", covariate);
    }
    const auto column = table.rows(model.scalings);
    column("mean", &Scaling::mean);
    column("sd", &Scaling::sd);
    column("min", &Scaling::min);
    column("max", &Scaling::max);
    if (file.holds("normal_scores",
                   std::ranges::any_of(model.scalings, [](auto& one) { return !one.knots.empty(); }))) {
        file["normal_scores"].rows(model.scalings, &Scaling::knots, "variable")("value");
        file["normal_scores"].rows(model.scalings, &Scaling::scores, "variable")("score");
    }
    for (std::size_t i = 0; i < all.size(); ++i) {
        file->require(all[i].transform != Transform::nonparanormal || !model.scalings[i].knots.empty(), "normal_scores",
                      "lacks a variable");
    }
}

void check_nodes(const hdf5::Group& group, const Model& model) {
    const std::vector<Variable> all = variables_then_covariates(model);
    const auto below = [](int index, std::size_t end) { return index >= 0 && std::cmp_less(index, end); };
    const auto exists = [&](Factor f) {
        return below(f.variable, all.size()) && below(f.level, levels_of(all[f.variable]));
    };
    for (const NodeFit& node : model.nodes) {
        const std::size_t nodes = model.variables.size();
        group.require(below(node.node, nodes) && (node.moderator == -1 || below(node.moderator, nodes)), "nodes",
                      "has an index out of range");
        group.require(!is_exogenous(model.options, node.node), "nodes", "has an exogenous variable");
        const std::size_t categories = levels_of(all[node.node]);
        group.require(node.intercepts.size() == categories, "intercepts", "has the wrong size");
        for (const Coefficient& c : node.coefficients) {
            group.require(
                below(c.category, categories) && exists(c.first) && (c.second.variable == -1 || exists(c.second)),
                "coefficients", "has an index out of range");
        }
    }
}

void store_nodes(const Archive& file, Model& model) {
    const auto node = file["nodes"].rows(model.nodes, "variable");
    node("variable", &NodeFit::node);
    node("moderator", &NodeFit::moderator);
    node("terms", &NodeFit::terms);
    node("lambda", &NodeFit::lambda);
    node("lambda_max", &NodeFit::lambda_max);
    node("lambda_index", &NodeFit::lambda_index);
    node("path_length", &NodeFit::path_length);
    node("moderation_penalty", &NodeFit::moderation_penalty);
    node("deviance", &NodeFit::deviance);
    node("converged", &NodeFit::converged);
    file["intercepts"].rows(model.nodes, &NodeFit::intercepts, "node", "category")("value");
    file["intercepts"].rows(model.nodes, &NodeFit::tau, "node")("tau");

    const auto column = file["coefficients"].rows(model.nodes, &NodeFit::coefficients, "node");
    store_factors(column);
    column("value", &Coefficient::value);
    column("center", &Coefficient::centre);
    column("scale", &Coefficient::scale);
    column("kept", &Coefficient::kept);
    if (file.reading()) check_nodes(*file, model);
}

void store_effects(const Archive& table, Model& model) {
    const auto column = table.rows(model.effects, "variable_1");
    column.variables(model.variables.size());
    column("weight", &Effect::weight);
    column("sign", &Effect::sign);
    column("slope", &Effect::slope);
    for (std::size_t place = 0; place < 3; ++place) {
        column.derived("slope_" + std::to_string(place + 1),
                       [&](const Effect& effect) { return moderator_slopes(model, effect)[place]; });
    }
    column("conflict", &Effect::conflict);
    column("models", &Effect::models);
    if (model.imputation.count > 0) column("imputations", &Effect::imputations);
    column.per_variable<double>("nodewise", &Effect::nodewise, NAN);
    column.per_variable<double>("nodewise_slope", &Effect::nodewise_slopes, NAN);
    if (!table.holds("p_value", model.options.select == Selection::fdr)) return;
    if (table.holds("doubtful")) {
        column("doubtful", &Effect::doubtful);
        column.per_variable<double>("curvature_z", &Effect::curvature_z, NAN);
        for (std::size_t i = 0; table.reading() && i < model.effects.size(); ++i) {
            std::vector<double>& values = model.effects[i].curvature_z;
            if (std::ranges::all_of(values, [](double z) { return std::isnan(z); })) values.clear();
        }
    }
    std::vector<Inference> inferences(model.effects.size());
    std::ranges::transform(model.effects, inferences.begin(), [](const Effect& effect) {
        return effect.inference.value_or(Inference{NAN, NAN, NAN});
    });
    const auto inference = table.rows(inferences);
    inference("lower", &Inference::lower);
    inference("upper", &Inference::upper);
    inference("p_value", &Inference::p_value);
    for (std::size_t i = 0; table.reading() && i < inferences.size(); ++i) {
        if (!std::isnan(inferences[i].p_value)) model.effects[i].inference = inferences[i];
    }
}

void store_fixed(const Archive& table, Model& model) {
    const auto column = table.rows(model.fixed, "variable");
    column("variable", &FixedValue::variable);
    column("value", &FixedValue::value);
    for (const auto& [variable, value] : model.fixed) {
        table->require(variable >= 0 && variable < std::ssize(model.variables), "variable",
                       "has an index out of range");
        const auto categories = static_cast<double>(model.variables[variable].categories.size());
        table->require(categories == 0 || (value >= 0 && value < categories), "value", "is no category");
    }
}

void store_preparation(const Archive& table, std::vector<PreparationStep>& steps) {
    const auto column = table.rows(steps, "kind");
    column.word("kind", step_words, &PreparationStep::kind);
    column("column", &PreparationStep::column);
    table["words"].rows(steps, &PreparationStep::words, "step")("word");
    table["numbers"].rows(steps, &PreparationStep::numbers, "step")("number");
    table->require(std::ranges::all_of(steps, is_whole_step), "words", "does not suit its step");
}

/// All but the models.
void store_file_facts(const Archive& file, ModelFile& content) {
    file("source", content.source);
    file("rows_dropped", content.rows_dropped);
    if (file.holds("by", content.by >= 0)) file("by", content.by);
    file->require(content.by < std::ssize(content.model.variables), "by", "is out of range");
    if (content.data) store_dataset(file["data"], *content.data);
}

void store_model_file(const Archive& file, ModelFile& content) {
    if (!file.holds("series", !content.series.empty())) store_model(file, content.model);
    store_other_models(file, content);
    store_ties(file, content.ties, content.model.variables.size());
    store_file_facts(file, content);
}

}  // namespace

void store_model(const Archive& file, Model& model) {
    file("rows", model.rows);
    store_scaled_variables(file, model);
    store_fit_options(file["options"], model.options, model.variables.size());
    store_repeated(file, model);
    store_imputation(file, model);
    if (file.holds("null_exponent", model.null_exponent != 1)) file("null_exponent", model.null_exponent);
    store_nodes(file, model);
    store_effects(file["effects"], model);
    if (file.holds("fixed", !model.fixed.empty())) store_fixed(file["fixed"], model);
    if (file.holds("preparation", !model.preparation.empty()))
        store_preparation(file["preparation"], model.preparation);
}

void store_ties(const Archive& file, std::vector<Effect>& ties, std::size_t variables) {
    if (!file.holds("ties", !ties.empty())) return;
    const Archive table = file["ties"];
    const auto column = table.rows(ties, "variable_1");
    column.variables(variables);
    column("weight", &Effect::weight);
    const auto finite = [](const Effect& tie) { return std::isfinite(tie.weight); };
    table->require(std::ranges::all_of(ties, finite), "weight", "is not finite");
}

void write_model_file(const OutputFile& output, const Provenance& provenance, const ModelFile& content) {
    Provenance of_kind = provenance;
    if (!content.series.empty()) of_kind.kind = "series";
    write_result(output, of_kind, content, store_model_file);
}

std::optional<Dataset> read_analysed_rows(const hdf5::Group& root, const Model& model) {
    if (!root.has("data")) return std::nullopt;
    Dataset data{.preparation = model.preparation};
    store_dataset(Archive(root, true)["data"], data);
    const bool same = data.columns.size() == measured_variables(model.variables).size() &&
                      data.covariates.size() == model.covariates.size();
    root.require(same || model.options.network == Network::between, "data", "has other variables than the model");
    return data;
}

ModelFile read_model_file(const ResultFile& file, WithData with_data) {
    file.require_kind({"model"});
    ModelFile content = read_models_file(file, with_data);
    if (content.model.row_use.total_weight > 0 && content.model.options.network != Network::between) {
        throw InputError(file.name() +
                         " holds a model of repeated measures, which this command cannot read. Use show or export.");
    }
    return content;
}

ModelFile read_models_file(const ResultFile& file, WithData with_data) {
    if (file.kind() != "series") file.require_kind({"model"});
    const Archive root(file.root(), true);
    ModelFile content;
    if (file.model_group().empty()) {
        store_model_file(root, content);
    } else {
        store_model(root[file.model_group()], content.model);
        store_file_facts(root, content);
        content.by = -1;
    }
    if (with_data == WithData::yes) content.data = read_analysed_rows(file.root(), content.model);
    return content;
}

}  // namespace mnm
