#include "results/model/repeated.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "model/candidates.hpp"
#include "model/directed.hpp"
#include "model/effect_key.hpp"
#include "report/effects.hpp"

namespace mnm {
namespace {

std::string describe_people(const Model& model) {
    const RowUse& use = model.row_use;
    if (use.people == 0) return "";
    std::string text = fmt::format("{} in '{}'", use.people, model.options.person);
    if (use.people_with_one_row > 0)
        text += fmt::format(", of whom {} with one row count for nothing", use.people_with_one_row);
    return text;
}

std::string describe_traits(const Model& model) {
    std::vector<std::string> names;
    for (const Variable& variable : model.variables) {
        if (variable.trait) names.push_back(variable.name);
    }
    return names.empty() ? "" : some_of(names) + " (constant within people, so exogenous)";
}

std::string describe_lags(const FitOptions& options) {
    if (options.lags.empty() || options.network == Network::between) return "";
    return fmt::format("{}, counted in {}{}", fmt::join(options.lags, ", "),
                       options.beep.empty() ? "rows" : "'" + options.beep + "'",
                       options.day.empty() ? "" : " within '" + options.day + "'");
}

std::string moved(const Variable& variable, bool up) {
    if (variable.categories.empty()) return (up ? "higher " : "lower ") + variable.name;
    return fmt::format("{} = {} rather than {}", variable.name, variable.categories[up ? 1 : 0],
                       variable.categories[up ? 0 : 1]);
}

}  // namespace

std::string network_title(const Model& model) {
    if (model.options.network == Network::contemporaneous) return "Contemporaneous network";
    if (model.options.network == Network::between) return "Between-person network";
    if (is_lagged(model.variables)) return "Temporal network";
    return model.row_use.people > 0 ? "Within-person network" : "";
}

std::string describe_row_use(const RowUse& use) {
    std::string text;
    for (const auto& [count, reason] : {std::pair{use.first_in_series, "at the start of a series"},
                                        {use.after_gap, "after a missed prompt"},
                                        {use.shared_place, "duplicate prompts"}}) {
        if (count > 0) text += fmt::format(", {} {}", count, reason);
    }
    return text;
}

std::string describe_time(const Model& model) {
    const FitOptions& options = model.options;
    if (options.bandwidth == 0) return "";
    return fmt::format("{:.3g} of 0 to 1, with bandwidth {} and the weight of {:.0f} rows", options.at_time,
                       options.bandwidth, model.row_use.total_weight);
}

std::string repeated_facts(const Model& model) {
    return fact("People", describe_people(model)) + fact("Traits", describe_traits(model)) +
           fact("Lags", describe_lags(model.options));
}

std::string repeated_notes(const Model& model) {
    const FitOptions& options = model.options;
    if (options.network == Network::between) return wrapped("Its variables are the people's means.");
    std::string notes;
    if (options.network == Network::contemporaneous) {
        const auto is_gaussian = [](const Variable& variable) { return variable.type == VariableType::gaussian; };
        notes += "Its Gaussian variables are the residuals of the temporal network. ";
        if (!std::ranges::all_of(model.variables, is_gaussian))
            notes += "Counts and categories are as observed, so their edges may reflect the past too. ";
    } else if (is_lagged(model.variables)) {
        notes += "a -> b: a predicts later b, given all earlier values. a * m -> b: that effect changes with m. ";
    }
    if (model.row_use.people > 1 && options.network == Network::main) {
        notes += "Gaussian variables are deviations from the person's mean. Effects are common to all people";
        notes += options.select == Selection::fdr || options.moderation == Moderation::none
                     ? ". "
                     : "; where people differ in them, only --select fdr allows for that. ";
    }
    if (!notes.empty()) notes.pop_back();
    return notes.empty() ? "" : wrapped(notes);
}

Table arrows_matrix(const Model& model) {
    const std::vector<Variable>& variables = model.variables;
    const std::vector<int> targets = responses(model.options, variables.size());
    Table table{{"from", "lag"}};
    for (const int target : targets) {
        for (Heading& earlier : table.headings) {  // Headings are keys in JSON.
            if (earlier.name == variables[target].name) earlier.name.insert(0, "_");
        }
        table.headings.emplace_back(variables[target].name);
    }
    std::vector<std::size_t> row_of(variables.size());
    for (int v = 0; v < std::ssize(variables); ++v) {
        if (variables[v].lag == 0 && !variables[v].trait) continue;
        row_of[v] = table.rows.size();
        std::vector<Cell>& row = table.rows.emplace_back(table.headings.size(), Cell(0.0));
        row[0] = variables[measured_index(variables, v)].name;
        row[1] = variables[v].trait ? model.options.lags.front() : variables[v].lag;
    }
    for (const Effect& effect : model.effects) {
        if (effect.variables.size() != 2) break;
        const Arrow arrow = arrow_of(variables, effect.variables);
        const int from = effect.variables[effect.variables[0] == arrow.response ? 1 : 0];
        table.rows[row_of[from]][2 + (std::ranges::lower_bound(targets, arrow.response) - targets.begin())] =
            effect.weight;
    }
    return table;
}

std::string arrow_sentence(const Model& model, const Effect& effect) {
    const Arrow arrow = arrow_of(model.variables, effect.variables);
    const Variable& from = model.variables[arrow.predictors.front()];
    const Variable& to = model.variables[arrow.response];
    const std::string lead = model.row_use.people > 1
                                 ? "Within a person, and with all other earlier values held constant, "
                                 : "With all other earlier values held constant, ";
    const std::string later =
        from.trait ? "" : " " + counted(arrow.lag, model.options.beep.empty() ? "row" : "prompt") + " later";
    const bool scaled = from.type == VariableType::gaussian && to.type == VariableType::gaussian;
    std::string text =
        lead +
        (effect.sign == 0 ? fmt::format("{} predicts {}{}, in no single direction", from.name, to.name, later)
                          : fmt::format("{} predicts {}{}", moved(from, true), moved(to, effect.sign > 0), later)) +
        (scaled ? fmt::format(": about {} sd for each sd.", decimal(std::abs(effect.weight))) : ".");
    for (const std::int64_t lag : model.options.lags) {
        if (lag == arrow.lag || from.trait) continue;
        const Effect* other = find_effect(
            model.effects,
            effect_key(variables_of(model.variables, {arrow.response, static_cast<int>(lag), arrow.predictors})));
        text += fmt::format(" At lag {} the weight is {}.", lag, other != nullptr ? decimal(other->weight) : "0");
    }
    return text + " That it comes first does not show that it is the cause.";
}

}  // namespace mnm
