#include "report/effects.hpp"

#include <fmt/format.h>

#include <algorithm>

#include <cmath>
#include "base/error.hpp"
#include "base/text.hpp"
#include "data/names.hpp"
#include "model/directed.hpp"
#include "report/cautions.hpp"

namespace mnm {
namespace {

std::vector<int> named_arrow(const std::vector<Variable>& variables, std::vector<int> indices) {
    Arrow arrow{.response = indices.back(), .lag = variables[measured_count(variables)].lag};
    indices.pop_back();
    for (const int index : indices) {
        arrow.predictors.push_back(measured_index(variables, index));
        arrow.lag = std::max(arrow.lag, variables[index].lag);
    }
    if (variables[arrow.response].lag == 0 && !variables[arrow.response].trait) return variables_of(variables, arrow);
    throw InputError(fmt::format(
        "a lagged effect is named by its one or two predictors and then its response, which '{}' cannot be.",
        variables[arrow.response].name));
}

}  // namespace

std::vector<std::string> effect_variables(const std::vector<Variable>& variables, std::span<const int> indices) {
    std::vector<std::string> names;
    for (const int index : indices) names.push_back(variables[index].name);
    return names;
}

std::string effect_name(const std::vector<Variable>& variables, std::span<const int> indices) {
    if (!is_lagged(variables)) return printable(join(effect_variables(variables, indices), " - "));
    const auto [response, lag, predictors] = arrow_of(variables, indices);
    return printable(join(effect_variables(variables, predictors), " * ") + " -> " + variables[response].name) +
           (variables.back().lag > 1 ? fmt::format(" (lag {})", lag) : "");
}

const char* effect_kind(const std::vector<Variable>& variables, std::size_t order) {
    return order == 3 ? "Moderation" : is_lagged(variables) ? "Lagged" : "Pairwise";
}

std::vector<Heading> effect_headings(const std::vector<Variable>& variables, const std::vector<Heading>& rest) {
    std::vector<Heading> headings{"variable_1", "variable_2", "variable_3"};
    if (is_lagged(variables)) headings = {"response", "lag", "variable_1", "variable_2"};
    headings.insert(headings.end(), rest.begin(), rest.end());
    return headings;
}

std::vector<Cell> effect_cells(const std::vector<Variable>& variables, std::span<const int> indices,
                               const std::vector<Cell>& rest) {
    std::vector<Cell> cells(3);
    for (std::size_t k = 0; k < indices.size(); ++k) cells[k] = variables[indices[k]].name;
    if (is_lagged(variables)) {
        const auto [response, lag, predictors] = arrow_of(variables, indices);
        cells = {variables[response].name, lag, variables[predictors[0]].name,
                 predictors.size() > 1 ? Cell(variables[predictors[1]].name) : Cell()};
    }
    cells.insert(cells.end(), rest.begin(), rest.end());
    return cells;
}

std::string conflict_note(const Effect& effect) {
    if (!effect.conflict) return "";
    std::vector<std::string> values;
    values.reserve(effect.nodewise.size());
    for (const double value : effect.nodewise) {
        if (!std::isnan(value)) values.push_back(decimal(value));
    }
    return "sign conflict: " + join(values, ", ");
}

std::string effect_note(const Effect& effect) {
    std::vector<std::string> notes{doubt_note(effect),
                                   effect.sign == 0 && !effect.conflict ? "no sign" : conflict_note(effect)};
    std::erase(notes, "");
    return join(notes, "; ");
}

std::string conflict_warning(const std::vector<Variable>& variables, std::span<const Effect> effects) {
    std::vector<std::string> names;
    for (const Effect& effect : effects) {
        if (effect.conflict) names.push_back(effect_name(variables, effect.variables));
    }
    if (names.empty()) return "";
    return fmt::format(
        "Sign conflict in {} ({}): the regressions disagree on the direction, so one weight misleads. Read the "
        "nodewise values.",
        counted(names.size(), "effect"), some_of(names, 3));
}

std::vector<int> named_effect(const std::vector<Variable>& variables, const std::vector<std::string>& names) {
    std::vector<int> indices;
    indices.reserve(names.size());
    for (const std::string& name : names) indices.push_back(find_variable(variables, name, "show"));
    if (is_lagged(variables)) indices = named_arrow(variables, indices);
    std::sort(indices.begin(), indices.end());
    if (indices.size() < 2 || indices.size() > 3 ||
        std::adjacent_find(indices.begin(), indices.end()) != indices.end()) {
        throw InputError("an effect is named by two different variables (pairwise) or three (moderation).");
    }
    return indices;
}

std::string statistic_title(std::string_view statistic) {
    if (statistic == "pairwise" || statistic == "moderation") return heading_text(statistic) + " effects";
    if (statistic == "in_strength") return "In-strength";
    if (statistic == "out_strength") return "Out-strength";
    return statistic == measure_name(Measure::moderator) ? "Moderator centrality" : heading_text(statistic);
}

Heading measure_heading(Measure measure, int decimals) {
    const bool of_paths = measure == Measure::closeness || measure == Measure::betweenness;
    return {std::string(measure_name(measure)), decimals, of_paths ? NumberStyle::significant : NumberStyle::fixed};
}

std::string some_of(const std::vector<std::string>& names, std::size_t most) {
    return printable(first_few(names, most));
}

}  // namespace mnm
