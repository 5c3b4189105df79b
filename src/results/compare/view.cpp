#include "results/compare/view.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "methods/compare/words.hpp"
#include "results/compare/file.hpp"

namespace mnm {
namespace {

Table compared_effects_table(const Comparison& comparison) {
    Table table{{"split", "variable_1", "variable_2", "weight_1", "weight_2", "difference", "differs", "statistic",
                 "exceedances", "p_value", "p_adjusted"}};
    for (const auto& [division, pair] : comparison.splits) {
        for (const EdgeComparison& edge : pair.edges) {
            std::vector<Cell> cells{division.by,
                                    comparison.variables[edge.a],
                                    comparison.variables[edge.b],
                                    pair.networks[0](edge.a, edge.b),
                                    pair.networks[1](edge.a, edge.b),
                                    edge.difference,
                                    edge.differs};
            if (const auto& test = edge.test) {
                cells.insert(cells.end(), {test->statistic, test->exceedances, test->p_value, edge.p_adjusted});
            }
            cells.resize(table.headings.size());
            table.add(std::move(cells));
        }
    }
    return table;
}

Table compared_splits_table(const Comparison& comparison) {
    Table table{{"split", "median", "group_1", "group_2", "rows_1", "rows_2"}};
    if (comparison.options.method == CompareMethod::nct) {
        table.headings.insert(table.headings.end(),
                              {"group_lambda_1", "group_lambda_2", "strength_1", "strength_2", "structure_statistic",
                               "structure_exceedances", "structure_p_value", "strength_statistic",
                               "strength_exceedances", "strength_p_value"});
    } else {
        table.headings.insert(table.headings.end(), {"lambda1", "lambda2", "criterion"});
    }
    for (const auto& [division, pair] : comparison.splits) {
        std::vector<Cell> cells{division.by,        division.median.value_or(NAN),
                                division.labels[0], division.labels[1],
                                division.rows[0],   division.rows[1],
                                pair.lambdas[0],    pair.lambdas[1]};
        if (const auto& global = pair.global) {
            cells.insert(cells.end(), {global->strengths[0], global->strengths[1]});
            for (const PermutationTest& test : {global->structure, global->strength}) {
                cells.insert(cells.end(), {test.statistic, test.exceedances, test.p_value});
            }
        } else {
            cells.emplace_back(pair.criterion.value_or(NAN));
        }
        table.add(std::move(cells));
    }
    return table;
}

Table compared_adjacency_table(const Comparison& comparison) {
    const std::vector<std::string>& names = comparison.variables;
    Table table;
    for (std::string heading : {"split", "group", "variable"}) {
        // Headings are keys in JSON, so none may be a variable's name as well.
        while (std::find(names.begin(), names.end(), heading) != names.end()) heading += '_';
        table.headings.emplace_back(heading);
    }
    table.headings.insert(table.headings.end(), names.begin(), names.end());
    for (const auto& [division, pair] : comparison.splits) {
        for (std::size_t group = 0; group < 2; ++group) {
            for (std::size_t i = 0; i < names.size(); ++i) {
                std::vector<Cell> cells{division.by, group + 1, names[i]};
                cells.insert(cells.end(), pair.networks[group].row(i), pair.networks[group].row(i + 1));
                table.add(std::move(cells));
            }
        }
    }
    return table;
}

Table compared_permutations_table(const Comparison& comparison) {
    Table table{{"split", "permutation", "structure", "strength"}};
    for (const auto& [division, pair] : comparison.splits) {
        const GlobalTests global = pair.global.value_or(GlobalTests{});
        for (std::size_t i = 0; i < global.null_structure.size(); ++i) {
            table.add({division.by, i + 1, global.null_structure[i], global.null_strength[i]});
        }
    }
    return table;
}

Json networks_json(const NetworkPair& pair) {
    Json networks = Json::array();
    for (const Square& network : pair.networks) {
        Json& rows = networks.emplace_back(Json::array());
        for (std::size_t i = 0; i < network.size; ++i) rows.push_back(std::vector(network.row(i), network.row(i + 1)));
    }
    return networks;
}

Json compare_options_json(const Comparison& comparison) {
    Json json;
    visit_method_options(
        comparison.options,
        [&](const char* name, const auto& field) {
            if constexpr (requires { field.has_value(); }) {
                json[name] = field.value_or(NAN);
            } else {
                json[name] = field;
            }
        },
        [&](const char* name, auto field, const auto& words) { json[name] = words(field); });
    for (const auto& [a, b] : comparison.options.nct.edges) {
        json["edges"].push_back(std::vector{comparison.variables[a], comparison.variables[b]});
    }
    return json;
}

/// The pairs that have an edge in either group, with lists in place of the table's numbered columns.
Json compared_effects_json(const Comparison& comparison) {
    Json effects = Json::array();
    for (const auto& [division, pair] : comparison.splits) {
        for (const EdgeComparison& edge : pair.edges) {
            if (!is_in_either(pair, edge)) continue;
            Json& effect = effects.emplace_back();
            effect["split"] = division.by;
            effect["variables"] = std::vector{comparison.variables[edge.a], comparison.variables[edge.b]};
            effect["weights"] = std::vector{pair.networks[0](edge.a, edge.b), pair.networks[1](edge.a, edge.b)};
            effect["difference"] = edge.difference;
            effect["differs"] = edge.differs;
            if (!edge.test) continue;
            effect["statistic"] = edge.test->statistic;
            effect["exceedances"] = edge.test->exceedances;
            effect["p_value"] = edge.test->p_value;
            effect["p_adjusted"] = edge.p_adjusted;
        }
    }
    return effects;
}

class ComparisonView final : public View {
public:
    explicit ComparisonView(const ResultFile& file) : comparison_(read_comparison_file(file)) {}

    [[nodiscard]] std::string summary(std::size_t top) const override { return comparison_summary(comparison_, top); }

    [[nodiscard]] std::vector<NamedTable> tables() const override {
        std::vector<NamedTable> all{{"effects", [this] { return compared_effects_table(comparison_); }},
                                    {"splits", [this] { return compared_splits_table(comparison_); }},
                                    {"adjacency", [this] { return compared_adjacency_table(comparison_); }}};
        if (comparison_.options.method == CompareMethod::nct) {
            all.push_back({"permutations", [this] { return compared_permutations_table(comparison_); }});
        }
        return all;
    }

    [[nodiscard]] Manuscript manuscript(const std::string& name, Table table) const override {
        return comparison_manuscript(comparison_, name, std::move(table));
    }

    void add_json(Json& json) const override {
        const std::vector<ComparedSplit>& splits = comparison_.splits;
        json["source"] = comparison_.source;
        json["rows_dropped"] = comparison_.rows_dropped;
        json["rows"] = splits[0].division.rows[0] + splits[0].division.rows[1];
        json["variables"] = comparison_.variables;
        json["options"] = compare_options_json(comparison_);
        if (splits.size() == 1) json["networks"] = networks_json(splits[0].pair);
        json["splits"] = table_json(compared_splits_table(comparison_));
        for (std::size_t i = 0; i < splits.size(); ++i) json["splits"][i]["networks"] = networks_json(splits[i].pair);
        Table skipped{{"split", "reason"}};
        for (const auto& [by, reason] : comparison_.skipped) skipped.add({by, reason});
        json["skipped"] = table_json(skipped);
        json["effects"] = compared_effects_json(comparison_);
    }

    [[nodiscard]] std::string explain(const std::vector<std::string>& names) const override {
        return explain_comparison(comparison_, names);
    }

private:
    Comparison comparison_;
};

}  // namespace

std::unique_ptr<View> comparison_view(const ResultFile& file) {
    return std::make_unique<ComparisonView>(file);
}

}  // namespace mnm
