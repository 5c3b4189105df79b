#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <utility>

#include "base/text.hpp"
#include "model/combine.hpp"
#include "model/condition.hpp"
#include "model/effect_key.hpp"
#include "model/fixed_value.hpp"
#include "model/levels.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/model/manuscript.hpp"
#include "results/model/view.hpp"

namespace mnm {
namespace {

class LevelsView final : public View {
public:
    explicit LevelsView(ModelFile content)
        : content_(std::move(content)),
          networks_(networks_by(content_.model, content_.by)),
          edges_(differing_edges(networks_)) {}

    [[nodiscard]] std::string summary(std::size_t top) const override {
        const Model& model = content_.model;
        std::vector<std::string> levels;
        levels.reserve(networks_.size());
        for (const auto& [at, network] : networks_) levels.push_back(value_label(model, at));
        return printable(fmt::format("Networks by {} of {}", by().name, content_.source)) + "\n" +
               model_facts(content_) + fact("Levels", join(levels, ", ")) + differing_section(top) +
               shared_section(3, top) + shared_section(2, top) + cautions();
    }

    /// Tables of effects have the rows of every network; those of the regressions are the model's own.
    [[nodiscard]] std::vector<NamedTable> tables() const override {
        std::vector<NamedTable> tables = model_tables(content_.model);
        std::vector<LabelledModel> models;
        for (const auto& [at, network] : networks_) models.push_back({level_cell(at), &network});
        for (NamedTable& table : tables) {
            if (table.name == "effects" || table.name == "adjacency" || table.name == "centrality")
                table = stacked_table(table.name, "at", models);
        }
        tables.push_back({"differences", [this] { return differences_table(); }});
        return tables;
    }

    [[nodiscard]] Manuscript manuscript(const std::string& name, Table table) const override {
        return stacked_manuscript(
            content_.model, name, std::move(table),
            {{"at", NumberStyle::significant}, "level of the moderator", "The moderator is " + by().name + "."});
    }

    void regroup(const std::function<void(Model&)>& change) override {
        change(content_.model);
        for (LevelNetwork& network : networks_) change(network.model);
    }

    void add_json(Json& json) const override {
        add_model_file_json(content_, json);
        json["by"] = by().name;
        Json levels = Json::array();
        for (const auto& [at, network] : networks_) {
            Json effects = Json::array();
            for (const Effect& effect : network.effects) effects.push_back(effect_json(network, effect));
            const Json value = by().categories.empty() ? Json(at.value) : Json(value_label(network, at));
            levels.push_back({{"at", value}, {"effects", std::move(effects)}});
        }
        json["levels"] = std::move(levels);
        Json differences = Json::array();
        for (const auto& [variables, weights] : edges_) {
            differences.push_back(
                {{"variables", effect_variables(content_.model.variables, variables)}, {"weights", weights}});
            if (content_.model.options.select == Selection::fdr)
                differences.back()["doubtful"] = is_doubtful(variables);
        }
        json["differences"] = std::move(differences);
    }

    [[nodiscard]] std::string explain(const std::vector<std::string>& names) const override {
        const std::vector<int> variables = named_effect(content_.model.variables, names);
        if (std::count(variables.begin(), variables.end(), content_.by) > 0)
            return explain_effect(content_.model, variables, content_.data);
        std::vector<std::string> parts;
        parts.reserve(networks_.size());
        for (const auto& [at, network] : networks_) {
            parts.push_back("At " + printable(describe(network, at)) + "\n" + explain_effect(network, variables));
        }
        return join(parts, "\n");
    }

private:
    [[nodiscard]] const Variable& by() const { return content_.model.variables[content_.by]; }

    [[nodiscard]] std::string cautions() const {
        const Model& model = content_.model;
        const std::string text = joined_cautions({scale_warning(model.variables, networks_.front().model.effects),
                                                  doubt_warning(model.variables, model.effects)});
        return text.empty() ? "" : "\n" + wrapped(text);
    }

    [[nodiscard]] Cell level_cell(FixedValue at) const {
        return by().categories.empty() ? Cell(at.value) : Cell(value_label(content_.model, at));
    }

    [[nodiscard]] Table differences_table() const {
        Table table{{"variable_1", "variable_2", "at", "weight", "doubtful"}};
        for (const auto& [pair, weights] : edges_) {
            for (std::size_t level = 0; level < weights.size(); ++level) {
                table.add({content_.model.variables[pair[0]].name, content_.model.variables[pair[1]].name,
                           level_cell(networks_[level].at), weights[level], doubt_cell(pair)});
            }
        }
        return table;
    }

    /// Whether the edge's differences rest on a doubtful moderation effect.
    [[nodiscard]] bool is_doubtful(const std::vector<int>& pair) const {
        const Effect* triple = find_effect(content_.model.effects, effect_key(pair[0], pair[1], content_.by));
        return triple != nullptr && triple->doubtful;
    }

    [[nodiscard]] Cell doubt_cell(const std::vector<int>& pair) const {
        return content_.model.options.select == Selection::fdr ? Cell(is_doubtful(pair)) : Cell();
    }

    [[nodiscard]] std::string edge_note(const std::vector<int>& pair) const {
        std::vector<std::string> notes;
        if (is_doubtful(pair)) notes.push_back(doubt_note({.variables = pair, .doubtful = true}));
        if (!has_sign(content_.model, pair)) notes.emplace_back("no sign");
        for (const auto& [at, network] : networks_) {
            const Effect* effect = find_effect(network.effects, effect_key(pair));
            if (effect == nullptr || !effect->conflict) continue;
            notes.push_back(fmt::format("at {} {}", value_label(network, at), conflict_note(*effect)));
        }
        return join(notes, "; ");
    }

    [[nodiscard]] std::string differing_section(std::size_t top) const {
        if (edges_.empty()) {
            const std::string reason =
                moderates(content_.model, content_.by) ? "" : ": " + by().name + " moderates nothing in this model";
            return "\n" + wrapped("No edge differs" + reason + ".");
        }
        Table table{{"variables"}};
        for (const auto& [at, network] : networks_) table.headings.emplace_back(value_label(network, at));
        table.headings.emplace_back("");
        for (const auto& [pair, weights] : std::span(edges_).first(std::min(top, edges_.size()))) {
            std::vector<Cell> cells{effect_name(content_.model.variables, pair)};
            cells.insert(cells.end(), weights.begin(), weights.end());
            cells.emplace_back(edge_note(pair));
            table.add(std::move(cells));
        }
        return fmt::format("\nEdges that differ: {}{}\n", edges_.size(),
                           edges_.size() > top ? fmt::format("; the {} that differ most", top) : "") +
               to_text(table);
    }

    [[nodiscard]] std::string shared_section(std::size_t order, std::size_t top) const {
        std::vector<EffectKey> differing;
        differing.reserve(edges_.size());
        for (const DifferingEdge& edge : edges_) differing.push_back(effect_key(edge.variables));
        std::sort(differing.begin(), differing.end());
        const Model& first = networks_.front().model;
        std::vector<const Effect*> shared;
        for (const Effect& effect : first.effects) {
            if (effect.variables.size() == order &&
                !std::binary_search(differing.begin(), differing.end(), effect_key(effect.variables)))
                shared.push_back(&effect);
        }
        const std::string title =
            fmt::format("\n{} effects that are the same at every level", effect_kind(first.variables, order));
        if (shared.empty()) return order == 3 ? "" : title + ": none\n";
        return fmt::format("{}: {}{}\n", title, shared.size(),
                           shared.size() > top ? fmt::format("; the {} strongest", top) : "") +
               to_text(strongest_effects(first, shared, top));
    }

    ModelFile content_;
    std::vector<LevelNetwork> networks_;
    std::vector<DifferingEdge> edges_;
};

}  // namespace

std::unique_ptr<View> levels_view(ModelFile content) {
    return std::make_unique<LevelsView>(std::move(content));
}

}  // namespace mnm
