#include <fmt/format.h>

#include <algorithm>
#include <nlohmann/json.hpp>

#include "base/text.hpp"
#include "methods/test/result.hpp"
#include "report/effects.hpp"
#include "results/model/stored_options.hpp"
#include "results/model/view.hpp"
#include "results/study/file.hpp"
#include "results/study/gap_design.hpp"
#include "results/study/size_table.hpp"
#include "results/study/view.hpp"

namespace mnm {
namespace {

std::vector<Variable> power_variables(const PowerResult& power) {
    if (!power.lagged.empty()) return power.lagged;
    std::vector<Variable> variables;
    for (const std::string& name : power.variables) variables.emplace_back().name = name;
    return variables;
}

auto precision_curves(const PowerResult& power) {
    return std::array{std::pair{"pairwise", &power.pairwise_precision},
                      std::pair{"moderation", &power.moderation_precision}};
}

Table curves_for_reading(const PowerResult& power, const std::vector<const PowerCurve*>& curves) {
    const std::vector<std::size_t>& sizes = power.options.sizes;
    const std::vector<Variable> variables = power_variables(power);
    Table table = size_table({curves.front()->variables.size() == 1 ? "moderator" : "effect", "weight"}, sizes);
    table.headings.emplace_back(fmt::format("n for {:.0f}%", 100 * target_power));
    for (const PowerCurve* curve : curves) {
        std::vector<Cell> row{curve->variables.size() == 1 ? power.variables[curve->variables.front()]
                                                           : effect_name(variables, curve->variables),
                              curve->weight};
        for (const MeanShare& estimate : curve->power) row.emplace_back(estimate.value);
        if (!curve->rows_needed) {
            row.emplace_back(fmt::format("over {}", sizes.back()));
        } else {
            row.emplace_back(
                fmt::format("{}{}", *curve->rows_needed, *curve->rows_needed == sizes[0] ? " or less" : ""));
        }
        table.add(std::move(row));
    }
    return table;
}

/// The effects on `order` variables, those that need the most rows first if they are not all shown.
std::string power_section(const PowerResult& power, std::size_t order, const char* title, std::size_t top) {
    std::vector<const PowerCurve*> curves;
    for (const PowerCurve& curve : power.effects) {
        if (curve.variables.size() == order) curves.push_back(&curve);
    }
    if (curves.empty()) return "";
    std::string part;
    if (curves.size() > top) {
        part = fmt::format(" (the {} of {} that are hardest to find)", top, curves.size());
        const auto ease = [](const PowerCurve* curve) {
            return std::pair(-static_cast<double>(curve->rows_needed.value_or(SIZE_MAX)), curve->power.back().value);
        };
        std::stable_sort(curves.begin(), curves.end(), [&](auto* a, auto* b) { return ease(a) < ease(b); });
        curves.resize(top);
    }
    return fmt::format("\nChance of finding each {} effect, by sample size{}\n{}", title, part,
                       to_text(curves_for_reading(power, curves)));
}

std::string tests_section(const PowerResult& power) {
    if (power.tests.empty()) return "";
    std::vector<const PowerCurve*> curves;
    curves.reserve(power.tests.size());
    for (const PowerCurve& curve : power.tests) curves.push_back(&curve);
    return fmt::format("\nChance that 'mnm test' gives {} p of {} or less, by sample size\n{}",
                       curves.size() > 1 ? "an adjusted" : "a", test_level, to_text(curves_for_reading(power, curves)));
}

class PowerView final : public View {
public:
    explicit PowerView(const ResultFile& file) : power_(read_power(file)), variables_(power_variables(power_)) {}

    [[nodiscard]] std::string summary(std::size_t top) const override { return power_summary(power_, top); }

    [[nodiscard]] std::vector<NamedTable> tables() const override {
        std::vector<NamedTable> all{{"effects", [this] { return effects_table(); }},
                                    {"precision", [this] { return precision_table(); }}};
        if (!power_.tests.empty()) all.push_back({"tests", [this] { return tests_table(); }});
        return all;
    }

    [[nodiscard]] Manuscript manuscript(const std::string& name, Table table) const override {
        return power_manuscript(power_, name, std::move(table));
    }

    void add_json(Json& json) const override {
        json["variables"] = power_.variables;
        json["options"]["sizes"] = power_.options.sizes;
        json["options"]["replications"] = power_.options.replications;
        json["options"]["fit"] = options_json(power_.options.fit, variables_);
        add_gap_design_json(power_.options.gaps, power_.variables, json["options"]);
        if (const auto [people, days, beeps, missed] = power_.options.diary; beeps > 0) {
            json["options"]["diary"] = {{"people", people > 0 ? Json(people) : Json()},
                                        {"days", days > 0 ? Json(days) : Json()},
                                        {"beeps", beeps},
                                        {"missed", missed}};
        }
        json["rejected"] = power_.rejected;
        json["unfitted"] = power_.unfitted;
        json["effects"] = Json::array();
        for (const PowerCurve& curve : power_.effects) {
            Json effect = effect_identity(variables_, curve.variables);
            effect["weight"] = curve.weight;
            for (const MeanShare& estimate : curve.power) {
                effect["power"].push_back(estimate.value);
                effect["se"].push_back(estimate.se);
            }
            effect["rows_needed"] = curve.rows_needed ? Json(*curve.rows_needed) : Json();
            json["effects"].push_back(std::move(effect));
        }
        json["precision"] = table_json(precision_table());
        if (!power_.tests.empty()) json["tests"] = table_json(tests_table());
    }

    [[nodiscard]] std::string explain(const std::vector<std::string>& names) const override {
        const std::vector<int> wanted = named_effect(variables_, names);
        for (const PowerCurve& curve : power_.effects) {
            if (curve.variables != wanted) continue;
            return "Chance of finding the effect, by sample size\n" + to_text(curves_for_reading(power_, {&curve}));
        }
        return fmt::format("The model has no effect {}.\n", printable(effect_name(variables_, wanted)));
    }

private:
    [[nodiscard]] Table effects_table() const {
        Table table{effect_headings(variables_, {"weight", "n", "power", "se", "rows_needed"})};
        for (const PowerCurve& curve : power_.effects) {
            for (std::size_t s = 0; s < curve.power.size(); ++s) {
                const MeanShare& estimate = curve.power[s];
                table.add(effect_cells(variables_, curve.variables,
                                       {curve.weight, power_.options.sizes[s], estimate.value, estimate.se, Cell()}));
                if (curve.rows_needed) table.rows.back().back() = *curve.rows_needed;
            }
        }
        return table;
    }

    [[nodiscard]] Table tests_table() const {
        Table table{{"moderator", "n", "power", "se", "rows_needed"}};
        for (const PowerCurve& curve : power_.tests) {
            for (std::size_t s = 0; s < curve.power.size(); ++s) {
                table.add({power_.variables[curve.variables.front()], power_.options.sizes[s], curve.power[s].value,
                           curve.power[s].se, curve.rows_needed ? Cell(*curve.rows_needed) : Cell()});
            }
        }
        return table;
    }

    [[nodiscard]] Table precision_table() const {
        Table table{{"effect_type", "n", "precision", "se", "replications"}};
        for (const auto& [type, curve] : precision_curves(power_)) {
            for (std::size_t s = 0; s < curve->size(); ++s) {
                const MeanShare& estimate = (*curve)[s];
                table.add({type, power_.options.sizes[s], estimate.value, estimate.se, estimate.replications});
            }
        }
        return table;
    }

    PowerResult power_;
    std::vector<Variable> variables_;
};

}  // namespace

std::unique_ptr<View> power_view(const ResultFile& file) {
    return std::make_unique<PowerView>(file);
}

std::string diary_sizes(const DiaryDesign& diary) {
    if (diary.beeps == 0) return "";
    const std::string prompts = counted(diary.beeps, "prompt");
    return (diary.people == 0
                ? fmt::format("people, each with {} of {}", counted(diary.days, "day"), prompts)
                : fmt::format("days of {}, for {}", prompts,
                              diary.people == 1 ? "one person" : fmt::format("each of {} people", diary.people))) +
           (diary.missed > 0 ? fmt::format(", with {:g}% of the prompts missed", 100 * diary.missed) : "");
}

std::string power_summary(const PowerResult& power, std::size_t top) {
    const PowerOptions& options = power.options;
    std::string text = fmt::format("Power analysis of {}, {}\n", counted(power.variables.size(), "variable"),
                                   counted(options.replications, "replication"));
    text += fact("Sizes", diary_sizes(options.diary));
    if (options.diary.beeps > 0) {
        text += fact("Assumes", "the same effects in everyone, and prompts missed at random; otherwise power is lower");
    }
    text += fact("Moderators", describe_moderators(options.fit, power_variables(power)));
    text += fact("Exogenous", some_of(effect_variables(power_variables(power), options.fit.exogenous)));
    text += fact("Estimation", describe_estimation(options.fit));
    text += gap_design_fact(options.gaps, options.fit, power.variables);
    text += fact("Rejected", fmt::format("{:.1f}% of the sampler's chains", 100 * power.rejected));
    text += power_section(power, 2, power.lagged.empty() ? "pairwise" : "lagged", top) +
            power_section(power, 3, "moderation", top) + tests_section(power);
    Table precision = size_table({"findings"}, options.sizes);
    for (const auto& [type, curve] : precision_curves(power)) {
        std::vector<Cell> row{type};
        for (const MeanShare& estimate : *curve) row.push_back(shown_cell(estimate, options.replications));
        precision.add(std::move(row));
    }
    return text + fmt::format(
                      "\nPrecision (the share of findings that are true), by sample size\n{}\n"
                      "A chance has a standard error of at most {:.2f}; more --replications lower it.\n",
                      to_text(precision), 0.5 / std::sqrt(options.replications));
}

}  // namespace mnm
