#include "results/model/view.hpp"

#include <algorithm>
#include <nlohmann/json.hpp>

#include "data/names.hpp"
#include "model/directed.hpp"
#include "model/fixed_value.hpp"
#include "model/regression_rows.hpp"
#include "model/slopes.hpp"
#include "model/words.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/model/imputation.hpp"
#include "results/model/manuscript.hpp"
#include "results/model/repeated.hpp"
#include "results/model/stored_options.hpp"

namespace mnm {
namespace {

class ModelView final : public View {
public:
    ModelView(ModelFile content, const ResultFile& file) : content_(std::move(content)), file_(file) {}

    [[nodiscard]] std::string summary(std::size_t top) const override { return model_summary(content_, top); }
    [[nodiscard]] std::vector<NamedTable> tables() const override {
        std::vector<NamedTable> tables = model_tables(content_.model);
        for (const Model& other : content_.beside) {
            tables.emplace_back(model_tables(other).front()).name = network_words(other.options.network);
        }
        return tables;
    }

    [[nodiscard]] Manuscript manuscript(const std::string& name, Table table) const override {
        for (const Model& other : content_.beside) {
            if (name == network_words(other.options.network))
                return model_manuscript(other, "effects", std::move(table));
        }
        Manuscript whole = model_manuscript(content_.model, name, std::move(table));
        if (const std::string time = describe_time(content_.model); !time.empty())
            whole.method += " This is the model at time " + time + ".";
        return whole;
    }

    void regroup(const std::function<void(Model&)>& change) override { change(content_.model); }

    void add_json(Json& json) const override { add_model_file_json(content_, json); }

    [[nodiscard]] std::string explain(const std::vector<std::string>& names) const override {
        return explain_effect(content_.model, named_effect(content_.model.variables, names),
                              read_analysed_rows(file_.root(), content_.model));
    }

private:
    ModelFile content_;
    const ResultFile& file_;
};

Json model_table_json(const Model& model, std::string_view name) {
    const std::vector<NamedTable> tables = model_tables(model);
    const auto named = [&](const NamedTable& table) { return table.name == name; };
    return table_json(std::find_if(tables.begin(), tables.end(), named)->make());
}

/// As the table, but with a list wherever a categorical variable has a value for each category.
Json model_nodes_json(const Model& model) {
    Json nodes = model_table_json(model, "nodes");
    for (std::size_t i = 0; i < model.nodes.size(); ++i) {
        if (model.nodes[i].intercepts.size() == 1) continue;
        nodes[i]["intercept"] = model.nodes[i].intercepts;
        nodes[i]["tau"] = model.nodes[i].tau;
    }
    return nodes;
}

Json variable_details_json(const Model& model) {
    Json details = model_table_json(model, "variables");
    for (int i = 0, row = 0; i < std::ssize(model.scalings); ++i) {
        if (variable_at(model, i).lag == 0) details[row++]["categories"] = variable_at(model, i).categories;
    }
    return details;
}

Json fixed_values_json(const Model& model) {
    Table table{{"variable", "value"}};
    for (const FixedValue& fixed : model.fixed) {
        const Variable& variable = model.variables[fixed.variable];
        table.add({variable.name, variable.categories.empty() ? Cell(fixed.value) : Cell(value_label(model, fixed))});
    }
    return table_json(table);
}

}  // namespace

std::unique_ptr<View> model_view(const ResultFile& file) {
    ModelFile content = read_models_file(file, file.root().has_attribute("by") ? WithData::yes : WithData::no);
    if (content.by >= 0) return levels_view(std::move(content));
    return std::make_unique<ModelView>(std::move(content), file);
}

Json effect_identity(const std::vector<Variable>& variables, std::span<const int> indices) {
    if (!is_lagged(variables)) return {{"variables", effect_variables(variables, indices)}};
    const auto [response, lag, predictors] = arrow_of(variables, indices);
    return {
        {"response", variables[response].name}, {"lag", lag}, {"variables", effect_variables(variables, predictors)}};
}

Json effect_json(const Model& model, const Effect& effect) {
    Json json = effect_identity(model.variables, effect.variables);
    json["weight"] = effect.weight;
    json["sign"] = effect.sign;
    json["slope"] = effect.slope;
    json["slopes"] = effect.variables.size() == 3 ? Json(moderator_slopes(model, effect)) : Json::array();
    json["conflict"] = effect.conflict;
    json["nodewise"] = effect.nodewise;
    json["nodewise_slopes"] = effect.nodewise_slopes;
    json["models"] = effect.models;
    if (model.imputation.count > 0) json["imputations"] = effect.imputations;
    if (effect.inference) {
        json["interval"] = std::vector{effect.inference->lower, effect.inference->upper};
        json["p_value"] = effect.inference->p_value;
    }
    if (is_judged(model, effect)) {
        json["doubtful"] = effect.doubtful;
        json["curvature_z"] = effect.curvature_z;
        if (is_lagged(model.variables) && !effect.curvature_z.empty()) json["curvature_z"] = {weakest_z(effect)};
    }
    for (const char* per_variable : {"nodewise", "nodewise_slopes", "slopes"}) {
        if (is_lagged(model.variables)) json.erase(per_variable);
    }
    return json;
}

void add_model_json(const Model& model, Json& json) {
    json["rows"] = model.rows;
    add_imputation_json(model, json);
    if (const RowUse& use = model.row_use; use.total_weight > 0) {
        json["row_use"] = {{"first_in_series", use.first_in_series},
                           {"after_gap", use.after_gap},
                           {"shared_place", use.shared_place},
                           {"people", use.people},
                           {"people_with_one_row", use.people_with_one_row},
                           {"total_weight", use.total_weight}};
    }
    json["variables"] = names_of(measured_variables(model.variables));
    json["variable_details"] = variable_details_json(model);
    json["options"] = options_json(model.options, model.variables);
    json["fixed"] = fixed_values_json(model);
    json["preparation"] = Json::array();
    for (const auto& [kind, column, words, numbers] : model.preparation) {
        json["preparation"].push_back(
            {{"kind", step_words(kind)}, {"column", column}, {"words", words}, {"numbers", numbers}});
    }
    json["nodes"] = model_nodes_json(model);
    Json effects = Json::array();
    for (const Effect& effect : model.effects) effects.push_back(effect_json(model, effect));
    json["effects"] = std::move(effects);
    json["coefficients"] = model_table_json(model, "coefficients");
}

void add_model_file_json(const ModelFile& content, Json& json) {
    json["source"] = content.source;
    json["rows_dropped"] = content.rows_dropped;
    add_model_json(content.model, json);
    for (const Model& other : content.beside) add_model_json(other, json[network_words(other.options.network)]);
}

}  // namespace mnm
