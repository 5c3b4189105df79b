#include "results/model/manuscript.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "base/text.hpp"
#include "model/centrality.hpp"
#include "model/directed.hpp"
#include "model/fixed_value.hpp"
#include "model/slopes.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/model/repeated.hpp"
#include "results/model/view.hpp"

namespace mnm {
namespace {

Manuscript effects_manuscript(const Model& model) {
    Table table{effect_headings(model.variables, {"weight", "lower", "upper", "p_value", "sign", "conflict", "doubtful",
                                                  "slope", "moderator", "slope_1", "slope_2", "slope_3"})};
    const bool one_slope = has_named_moderators(model);
    for (const Effect& effect : model.effects) {
        const auto [lower, upper, p_value] = effect.inference.value_or(Inference{NAN, NAN, NAN});
        std::vector<Cell> cells{effect.weight, lower, upper, p_value, effect.sign, effect.conflict, effect.doubtful};
        for (Cell& cell : slope_cells(model, effect, one_slope)) cells.push_back(std::move(cell));
        table.add(effect_cells(model.variables, effect.variables, cells));
    }
    const std::string slope = slope_reading(model);
    return {.table = std::move(table),
            .title = effects_title(model),
            .columns = {{"effect", "Effect"},
                        weight_column(model),
                        {"lower", "95% CI", "CI = confidence interval."},
                        {{"p_value", NumberStyle::p_value},
                         "*p*",
                         "The *p* values are adjusted for the false discovery rate."},
                        {"moderator", "Moderator"},
                        {"slope", "Slope", slope},
                        {"slope_1", "Slope 1", slope},
                        {"slope_2", "Slope 2", slope},
                        {"slope_3", "Slope 3", slope}},
            .remarks = joined_cautions(
                {model.options.select == Selection::none ? "" : "Effects that are not listed were not selected.",
                 scale_warning(model.variables, model.effects)}),
            .sections = {"effect"},
            .largest_first = "weight"};
}

Manuscript centrality_manuscript(const Model& model, Table table) {
    Manuscript manuscript{.table = std::move(table),
                          .title = "Centrality",
                          .columns = {{"variable", "Variable"}},
                          .remarks = centrality_remarks(model)};
    for (const Measure measure : measures_of(model)) {
        if (measure == Measure::moderator && model.options.moderation == Moderation::none) continue;
        manuscript.columns.push_back(
            {measure_heading(measure, measure == Measure::moderator ? 3 : 2), statistic_title(measure_name(measure))});
    }
    return manuscript;
}

Manuscript variables_manuscript(Table table) {
    const std::size_t type = table.column("type");
    for (std::vector<Cell>& row : table.rows) row[type] = heading_text(std::get<std::string>(row[type].value));
    const auto none = [&](const std::vector<Cell>& row) {
        return row[table.column("transform")].value == Cell("none").value;
    };
    const bool transformed = !std::ranges::all_of(table.rows, none);
    return {
        .table = std::move(table),
        .title = "Variables",
        .columns = {{"name", "Variable"},
                    {"text", "Text"},
                    {"group", "Group"},
                    {"type", "Type"},
                    {transformed ? "transform" : "", "Transformation", "*M* and *SD* are of the transformed values."},
                    {{"mean", 2}, "*M*", "The figures are of the rows that were analysed."},
                    {{"sd", 2}, "*SD*"},
                    {{"min", NumberStyle::significant}, "Minimum"},
                    {{"max", NumberStyle::significant}, "Maximum"},
                    {"categories", "Categories", "Bars separate the categories."}}};
}

Manuscript adjacency_manuscript(const Model& model, Table table) {
    const bool lagged = is_lagged(model.variables);
    Manuscript manuscript{
        .title = lagged ? "Weights of the lagged effects" : "Weights of the pairwise effects",
        .remarks = joined_cautions({lagged ? "Rows predict columns." : "", "A blank cell is a weight of zero.",
                                    scale_warning(model.variables, model.effects)})};
    if (lagged) manuscript.sections = {table.headings[1].name, "Lag "};
    manuscript.table = std::move(table);
    return manuscript;
}

const char* measure_meaning(Measure measure) {
    constexpr std::array<const char*, measure_count> meanings{
        "Strength is the sum of the absolute weights of a variable's edges.",
        "Expected influence is the sum of their signed weights.",
        "Closeness is the inverse of the summed distances to the other variables, within the largest connected part.",
        "Betweenness counts the shortest paths through the variable.",
        "Moderator centrality is the sum of the absolute weights of its moderation effects.",
        "In-strength is the sum of the absolute weights of the arrows to a variable, without its loops.",
        "Out-strength is the same for the arrows from it.",
        "Bridge strength is the sum of the absolute weights of its edges to other groups.",
        "Bridge expected influence is the sum of their signed weights."};
    return meanings[static_cast<int>(measure)];
}

}  // namespace

Manuscript about_model(const Model& model, Manuscript manuscript) {
    if (const std::string network = network_title(model); !network.empty())
        manuscript.title += " in the " + lower_case(network);
    const std::size_t people = model.row_use.people;
    const bool repeated = people > 1 && model.options.network != Network::between;
    manuscript.method = joined_cautions(
        {fmt::format("*N* = {}{}.", model.rows, repeated ? fmt::format(" observations of {} people", people) : ""),
         model.imputation.count > 0
             ? fmt::format("Estimates are pooled over {}.", counted(model.imputation.count, "imputation"))
             : "",
         fmt::format("Estimation: {}.", describe_estimation(model.options)), manuscript.method});
    if (!model.fixed.empty())
        manuscript.remarks = joined_cautions({"Conditioned on " + describe_fixed(model) + ".", manuscript.remarks});
    return manuscript;
}

std::string effects_title(const Model& model) {
    return std::string(effect_kind(model.variables, 2)) +
           (model.options.moderation == Moderation::none ? " effects" : " and moderation effects");
}

ManuscriptColumn weight_column(const Model& model) {
    return {"weight", "Weight",
            is_lagged(model.variables) ? "A weight is the coefficient of an earlier value, or of a product of two, "
                                         "with continuous variables standardised."
                                       : "A weight combines the coefficients that an effect has in the regressions of "
                                         "its variables, with continuous "
                                         "variables standardised."};
}

std::string centrality_remarks(const Model& model) {
    std::vector<std::string> sentences;
    for (const Measure measure : measures_of(model)) {
        if (measure != Measure::moderator || model.options.moderation != Moderation::none)
            sentences.emplace_back(measure_meaning(measure));
    }
    // A note may end with advice on options, which is of no use to a paper's readers.
    for (const std::string& note : centrality_notes(model)) sentences.push_back(note.substr(0, note.find(" --")));
    return join(sentences, " ");
}

Manuscript model_manuscript(const Model& model, const std::string& name, Table table) {
    if (name == "variables") return variables_manuscript(std::move(table));
    return about_model(model, name == "effects"      ? effects_manuscript(model)
                              : name == "centrality" ? centrality_manuscript(model, std::move(table))
                              : name == "adjacency"  ? adjacency_manuscript(model, std::move(table))
                                                     : plain_manuscript(name, std::move(table)));
}

Manuscript stacked_manuscript(const Model& model, const std::string& name, Table table, const ManuscriptColumn& label) {
    if (name == "effects" || name == "differences") {
        ManuscriptColumn weight = weight_column(model);
        weight.heading += " by " + label.heading;
        return about_model(
            model,
            {.table = std::move(table),
             .title = (name == "effects" ? effects_title(model) : "Edges that differ") + " by " + label.heading,
             .columns = {{"effect", "Effect"}, weight},
             .remarks = joined_cautions({label.meaning, name == "effects" ? "A blank cell is a weight of zero." : "",
                                         scale_warning(model.variables, model.effects)}),
             .sections = {"effect"},
             .across = label.source});
    }
    if (name != "centrality" && name != "adjacency") return model_manuscript(model, name, std::move(table));
    Manuscript manuscript = model_manuscript(model, name, std::move(table));
    manuscript.sections = {label.source, heading_text(label.heading) + ": "};
    // A matrix may have a variable with the label's name, but none whose name is a space.
    manuscript.sections.source.name = manuscript.table.headings.front().name = " ";
    manuscript.remarks = joined_cautions({label.meaning, manuscript.remarks});
    return manuscript;
}

}  // namespace mnm
