#include "results/series/view.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "model/effect_key.hpp"
#include "report/effects.hpp"
#include "results/model/manuscript.hpp"
#include "results/model/repeated.hpp"
#include "results/model/view.hpp"
#include "results/series/pictures.hpp"
#include "results/series/report.hpp"

namespace mnm {
namespace {

double weight_range(const EffectOverTime& effect) {
    const auto [low, high] = std::ranges::minmax(effect.weights);
    return high - low;
}

/// The models that a summary has room for, the first and the last among them.
std::vector<std::size_t> shown_models(std::size_t count) {
    std::vector<std::size_t> shown(std::min<std::size_t>(count, 7));
    for (std::size_t k = 0; k < shown.size(); ++k) {
        shown[k] = (k * (count - 1) + (shown.size() - 1) / 2) / (shown.size() - 1);
    }
    return shown;
}

std::string series_section(const std::vector<Model>& series, std::size_t order, std::size_t top) {
    std::vector<EffectOverTime> effects = effects_over_time(series);
    std::erase_if(effects, [&](const EffectOverTime& effect) { return effect.variables.size() != order; });
    const char* kind = effect_kind(series.front().variables, order);
    if (effects.empty()) return fmt::format("\n{} effects: none at any time\n", kind);
    const std::vector<std::size_t> shown = shown_models(series.size());
    Table table{{"at time"}};
    for (const std::size_t k : shown) table.headings.emplace_back(decimal(series[k].options.at_time, 2));
    table.headings.insert(table.headings.end(), {"range", "models", ""});
    for (const EffectOverTime& effect : std::span(effects).first(std::min(top, effects.size()))) {
        std::vector<Cell> cells{effect_name(series.front().variables, effect.variables)};
        for (const std::size_t k : shown) cells.push_back(effect.weights[k] == 0 ? Cell() : Cell(effect.weights[k]));
        std::string note;
        for (const Model& model : series) {
            const Effect* found = find_effect(model.effects, effect_key(effect.variables));
            if (found != nullptr && note.empty()) note = split(effect_note(*found), ':').front();
        }
        cells.insert(cells.end(), {weight_range(effect), series.size() - std::ranges::count(effect.weights, 0), note});
        table.add(std::move(cells));
    }
    return fmt::format("\n{} effects: {} at some time{}\n", kind, effects.size(),
                       effects.size() > top ? fmt::format("; the {} that change most", top) : "") +
           to_text(table);
}

Table time_points_table(const std::vector<Model>& series) {
    Table table{{"time", "time_in_data", {"total_weight", 1}, "effects"}};
    for (const Model& model : series) {
        const FitOptions& options = model.options;
        table.add({options.at_time, std::lerp(options.time_span.front(), options.time_span.back(), options.at_time),
                   model.row_use.total_weight, model.effects.size()});
    }
    return table;
}

Table bandwidths_table(const ModelFile& content) {
    Table table{{{"bandwidth", 2}, {"error", 4}}};
    for (const auto& [bandwidth, error] : content.bandwidths) table.add({bandwidth, error});
    return table;
}

class SeriesView final : public View {
public:
    explicit SeriesView(ModelFile content) : content_(std::move(content)) {}

    [[nodiscard]] std::string summary(std::size_t top) const override { return series_summary(content_, top); }

    /// The tables of a model, with the rows of all models.
    [[nodiscard]] std::vector<NamedTable> tables() const override {
        std::vector<LabelledModel> models;
        for (const Model& model : content_.series) models.push_back({model.options.at_time, &model});
        std::vector<NamedTable> tables = model_tables(content_.model);
        for (NamedTable& table : tables) {
            if (table.name != "variables") table = stacked_table(table.name, "time", models);
        }
        tables.push_back({"points", [this] { return time_points_table(content_.series); }});
        if (!content_.bandwidths.empty())
            tables.push_back({"bandwidths", [this] { return bandwidths_table(content_); }});
        return tables;
    }

    [[nodiscard]] Manuscript manuscript(const std::string& name, Table table) const override {
        return stacked_manuscript(
            content_.model, name, std::move(table),
            {{"time", 2},
             "time",
             fmt::format("Time runs from 0 to 1, and the bandwidth is {}.", content_.model.options.bandwidth)});
    }

    void regroup(const std::function<void(Model&)>& change) override {
        change(content_.model);
        for (Model& model : content_.series) change(model);
    }

    void add_json(Json& json) const override {
        add_model_file_json(content_, json);
        Json series = table_json(time_points_table(content_.series));
        for (std::size_t k = 0; k < series.size(); ++k) {
            Json whole;
            add_model_json(content_.series[k], whole);
            for (const char* key : {"effects", "nodes", "coefficients"}) {
                series[k][key] = std::move(whole[key]);
                json.erase(key);
            }
        }
        json["options"].erase("at_time");
        json["row_use"].erase("total_weight");
        json["series"] = std::move(series);
        json["bandwidths"] = table_json(bandwidths_table(content_));
    }

    [[nodiscard]] std::string explain(const std::vector<std::string>& names) const override {
        const std::vector<int> variables = named_effect(content_.model.variables, names);
        Table table{{{"time", 2}, "weight", "lower", "upper", {"rows' weight", 0}, ""}};
        for (const Model& model : content_.series) {
            const Effect* effect = find_effect(model.effects, effect_key(variables));
            const Effect found = effect != nullptr ? *effect : Effect{.sign = 1};
            const Inference test = found.inference.value_or(Inference{NAN, NAN, NAN});
            table.add({model.options.at_time, found.weight, test.lower, test.upper, model.row_use.total_weight,
                       effect_note(found)});
        }
        return effect_name(content_.model.variables, variables) + " over time\n" + to_text(table) + "\n" +
               wrapped(
                   "A weight of 0 means that the model at that time did not select the effect. Add --at-time for "
                   "one model's effect in words.");
    }

private:
    ModelFile content_;
};

}  // namespace

std::vector<EffectOverTime> effects_over_time(const std::vector<Model>& series) {
    std::map<EffectKey, std::vector<double>> weights;
    for (std::size_t k = 0; k < series.size(); ++k) {
        for (const Effect& effect : series[k].effects) {
            weights.try_emplace(effect_key(effect.variables), series.size()).first->second[k] = effect.weight;
        }
    }
    std::vector<EffectOverTime> effects;
    effects.reserve(weights.size());
    for (auto& [key, of_effect] : weights) effects.push_back({variables_of(key), std::move(of_effect)});
    std::ranges::stable_sort(effects, std::greater{}, weight_range);
    return effects;
}

std::string series_summary(const ModelFile& content, std::size_t top) {
    const std::vector<Model>& series = content.series;
    const FitOptions& options = content.model.options;
    const auto weight = [](const Model& model) { return model.row_use.total_weight; };
    const std::string title = network_title(content.model);
    std::string text =
        printable(fmt::format("Time-varying {} of {}", title.empty() ? "network" : lower_case(title), content.source)) +
        "\n" + model_facts(content) +
        fact("Time", fmt::format("{} models along {}, with bandwidth {}{}", series.size(),
                                 options.time.empty() ? "the rows" : "'" + options.time + "'", options.bandwidth,
                                 options.choose_bandwidth ? " by cross-validation" : "")) +
        fact("Weights", fmt::format("a model has those of {:.0f} to {:.0f} rows",
                                    weight(*std::ranges::min_element(series, {}, weight)),
                                    weight(*std::ranges::max_element(series, {}, weight))));
    if (!content.bandwidths.empty()) text += "\nErrors of prediction\n" + to_text(bandwidths_table(content));
    text += series_section(series, 2, top);
    if (options.moderation != Moderation::none) text += series_section(series, 3, top);
    return text + "\n" + repeated_notes(content.model) +
           wrapped(
               "Estimates move by chance too, and near the ends, where rows are fewer, they are shrunk more. So a "
               "weight that changes does not show that the effect does; --bandwidth cv tells whether any change "
               "helps to predict.");
}

ResultKind series_kind() {
    const auto view = [](const ResultFile& file) -> std::unique_ptr<View> {
        return std::make_unique<SeriesView>(read_models_file(file, WithData::no));
    };
    return {"series", view, series_pictures(), usual_series_picture, add_series_report};
}

}  // namespace mnm
