#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include <set>
#include "base/text.hpp"
#include "data/names.hpp"
#include "model/candidates.hpp"
#include "model/combine.hpp"
#include "model/directed.hpp"
#include "model/fixed_value.hpp"
#include "model/regression_rows.hpp"
#include "model/slopes.hpp"
#include "model/words.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/model/imputation.hpp"
#include "results/model/repeated.hpp"
#include "results/model/view.hpp"

namespace mnm {
namespace {

std::string describe_types(const std::vector<Variable>& variables) {
    std::vector<std::string> parts;
    for (const auto& [type, word] : {std::pair{VariableType::gaussian, "Gaussian"},
                                     {VariableType::categorical, "categorical"},
                                     {VariableType::count, "count"}}) {
        const auto same = [type = type](const Variable& variable) { return variable.type == type; };
        const auto count = std::count_if(variables.begin(), variables.end(), same);
        if (count > 0) parts.push_back(fmt::format("{} {}", count, word));
    }
    return join(parts, ", ");
}

std::string describe_categories(const Model& model) {
    std::vector<std::string> parts;
    for (const Variable& variable : measured_variables(model.variables)) {
        if (variable.categories.empty()) continue;
        parts.push_back(fmt::format("{} ({})", variable.name, some_of(variable.categories, 6)));
    }
    if (parts.empty()) return "";
    return some_of(parts, 6) + (model.options.overparameterize ? "; no reference" : "; the first is the reference");
}

std::string describe_transforms(const Model& model) {
    std::vector<std::string> parts;
    for (const Transform transform : {Transform::log, Transform::sqrt, Transform::nonparanormal}) {
        std::vector<std::string> names;
        for (const Variable& variable : measured_variables(model.variables)) {
            if (variable.transform == transform) names.push_back(variable.name);
        }
        if (!names.empty()) parts.push_back(fmt::format("{} of {}", transform_words(transform), some_of(names)));
    }
    return join(parts, "; ");
}

std::string effects_section(const Model& model, std::size_t order, std::size_t top) {
    std::vector<int> fixed;
    for (const FixedValue& value : model.fixed) fixed.push_back(value.variable);
    const EffectCounts counts = count_effects(model.variables, model.options, fixed);
    const double candidates = order == 2 ? counts.pairs : counts.triples;
    if (candidates == 0) return "";
    std::vector<const Effect*> effects;
    for (const Effect& effect : model.effects) {
        if (effect.variables.size() == order && !(order == 3 && effect.doubtful)) effects.push_back(&effect);
    }
    const std::string title = fmt::format("\n{} effects: {} of {:.0f} possible", effect_kind(model.variables, order),
                                          effects.empty() ? "none" : std::to_string(effects.size()), candidates);
    if (effects.empty()) return title + "\n";
    return title + (effects.size() > top ? fmt::format("; the {} strongest\n", top) : "\n") +
           to_text(strongest_effects(model, effects, top));
}

std::string doubtful_section(const Model& model, std::size_t top) {
    std::vector<const Effect*> effects;
    for (const Effect& effect : model.effects) {
        if (effect.variables.size() == 3 && effect.doubtful) effects.push_back(&effect);
    }
    if (effects.empty()) return "";
    return fmt::format("\nDoubtful moderation effects, which a curved relation can explain: {}{}\n", effects.size(),
                       effects.size() > top ? fmt::format("; the {} strongest", top) : "") +
           to_text(strongest_effects(model, effects, top));
}

/// A few named moderators are often such as age or a condition, whose own regressions only cost power.
std::string exogenous_advice(const Model& model) {
    const FitOptions& options = model.options;
    constexpr std::size_t few = 3;
    if (options.moderators.empty() || options.moderators.size() > few || !options.lags.empty() ||
        !options.exogenous.empty())
        return "";
    if (options.select == Selection::none || !model.fixed.empty()) return "";
    const std::vector<std::string> names = effect_variables(model.variables, options.moderators);
    const bool gains = options.select != Selection::fdr && options.rule == Rule::all_nonzero;
    return wrapped(fmt::format(
        "If the other variables cannot change {}, as with age or a randomised condition, add --exogenous {}. Such a "
        "variable gets no regression of its own{}.",
        some_of(names), printable(shell_word(join(names, ","))), gains ? ", and more of its moderation is found" : ""));
}

std::string reading_notes(const Model& model) {
    const auto any_effect = [&](const auto& test) {
        return std::any_of(model.effects.begin(), model.effects.end(), test);
    };
    std::string notes = repeated_notes(model);
    if (any_effect([](const Effect& effect) { return effect.variables.size() == 3 && effect.sign != 0; })) {
        notes += wrapped(slope_reading(model));
    }
    if (any_effect([](const Effect& effect) { return effect.sign == 0 && !effect.conflict; })) {
        notes += wrapped("An effect with a variable of more than two categories has a size, but no sign.");
    }
    if (any_effect([](const Effect& effect) { return effect.inference.has_value(); })) {
        notes += wrapped("Intervals are 95%; p is adjusted for the false discovery rate.");
    }
    for (const auto caution : {scale_warning, conflict_warning, doubt_warning}) {
        if (const std::string text = caution(model.variables, model.effects); !text.empty()) notes += wrapped(text);
    }
    notes += exogenous_advice(model);
    return notes.empty() ? "" : "\n" + notes;
}

/// These get half the room of the main network.
std::string networks_beside(const ModelFile& content, std::size_t top) {
    std::string text;
    for (const Model& model : content.beside) {
        text += fmt::format("\n{}, in full with --network {}\n", network_title(model),
                            network_words(model.options.network)) +
                repeated_notes(model) + effects_section(model, 2, (top + 1) / 2) +
                effects_section(model, 3, (top + 1) / 2) + doubtful_section(model, (top + 1) / 2);
    }
    return text;
}

}  // namespace

std::string model_facts(const ModelFile& content) {
    const Model& model = content.model;
    std::string rows = fmt::format("{} used", model.rows) + describe_row_use(model.row_use);
    if (content.rows_dropped > 0) rows += fmt::format(", {} dropped for missing values", content.rows_dropped);
    return fact("Rows", rows) + imputation_facts(model) + repeated_facts(model) +
           fact("Variables", describe_types(measured_variables(model.variables))) +
           fact("Categories", describe_categories(model)) +
           fact("Prepared", join(describe_preparation(model.preparation, 6), "; ")) +
           fact("Transforms", describe_transforms(model)) + fact("Covariates", some_of(names_of(model.covariates))) +
           fact("Moderators", describe_moderators(model.options, model.variables)) +
           fact("Exogenous", some_of(effect_variables(model.variables,
                                                      measured_options(model.options, model.variables).exogenous))) +
           fact("Estimation", describe_estimation(model.options)) + fact("Fixed", describe_fixed(model));
}

std::string describe_estimation(const FitOptions& options) {
    std::vector<std::string> parts;
    if (options.select == Selection::none) {
        parts = {"no penalty and no selection"};
    } else if (options.select == Selection::fdr) {
        parts = {fmt::format("tests at a false discovery rate of {}", options.fdr)};
    } else {
        const std::string net = fmt::format("elastic net with alpha {}", options.alpha);
        parts = {options.alpha == 1   ? "lasso"
                 : options.alpha == 0 ? "ridge"
                                      : net,
                 options.select == Selection::ebic
                     ? fmt::format("EBIC with gamma {}", options.gamma)
                     : fmt::format("{}-fold cross-validation with seed {}", options.folds, options.seed),
                 (options.threshold == Threshold::none ? "no" : threshold_words(options.threshold)) + " threshold"};
        // No rule combines the regressions of a temporal network.
        if (options.lags.empty() || options.network != Network::main)
            parts.emplace_back(options.rule == Rule::all_nonzero ? "AND rule" : "OR rule");
    }
    if (options.combine != Combine::magnitude) {
        parts.emplace_back(options.combine == Combine::mean ? "signed means" : "geometric means");
    }
    if (options.hierarchy != Hierarchy::none) parts.push_back(hierarchy_words(options.hierarchy) + " hierarchy");
    if (options.moderation_penalty != FitOptions{}.moderation_penalty) {
        std::vector<std::string> ratios;
        ratios.reserve(options.moderation_penalty.size());
        for (const double ratio : options.moderation_penalty) ratios.push_back(fmt::format("{}", ratio));
        parts.push_back("moderation penalty " + join(ratios, " or "));
    }
    return join(parts, ", ");
}

std::string describe_moderators(const FitOptions& of_model, const std::vector<Variable>& variables) {
    const FitOptions options = measured_options(of_model, variables);
    if (options.moderation == Moderation::triples) return counted(options.triples.size(), "listed triple");
    const std::string who = options.moderation == Moderation::listed
                                ? some_of(effect_variables(variables, options.moderators))
                                : moderation_words(options.moderation);
    return who + (options.sequential ? " (one model for each)" : "");
}

std::string slope_reading(const Model& model) {
    const auto gaussian = [](const Variable& variable) { return variable.type == VariableType::gaussian; };
    const bool plain = std::all_of(model.variables.begin(), model.variables.end(), gaussian);
    return fmt::format(
        "A slope is the change in the weight of a pair {}.{} Pairwise weights hold where moderators are at their "
        "mean{}.",
        plain ? "per sd of its moderator"
              : "per step of its moderator: an sd, a unit of a count, or to the second category",
        has_named_moderators(model) || is_lagged(model.variables)
            ? ""
            : " Slopes 1 to 3 take the first, second or third variable as the moderator.",
        plain ? "" : ", at a count of 0, or in the reference category");
}

std::string far_end_warning(const Model& model) {
    // A small regression may rightly need all its terms. The ridge never selects any.
    constexpr std::size_t many_coefficients = 30;
    std::set<int> nodes;
    for (const NodeFit& node : model.nodes) {
        const bool at_end = node.lambda_index > 0 && node.lambda_index + 1 == node.path_length;
        if (at_end && model.options.alpha > 0 && node.coefficients.size() >= many_coefficients) nodes.insert(node.node);
    }
    if (nodes.empty()) return "";
    const bool categories = std::ranges::any_of(nodes, [&](int v) { return model.variables[v].categories.size() > 2; });
    return fmt::format(
        "the regression on {} chose the far end of its path, where the penalty removes next to nothing, so many of the "
        "effects are likely to be noise. {}",
        some_of(effect_variables(model.variables, std::vector(nodes.begin(), nodes.end()))),
        categories ? "This is usual with many categories. Treat rating scales as numbers (leave them out of "
                     "--categorical), merge categories, or use --select fdr."
                   : "Use --select fdr, which tests each effect, or leave out variables that others determine.");
}

std::string convergence_warning(const Model& model) {
    std::vector<bool> failed(model.variables.size());
    for (const NodeFit& node : model.nodes) failed[node.node] = failed[node.node] || !node.converged;
    std::vector<std::string> names;
    for (std::size_t i = 0; i < failed.size(); ++i) {
        if (failed[i]) names.push_back(model.variables[i].name);
    }
    if (names.empty()) return "";
    return fmt::format(
        "the solver did not converge for {}, whose effects may be inexact. Nearly collinear columns and categories "
        "that can be predicted perfectly are the usual causes; 'mnm check' looks for the former.",
        some_of(names));
}

std::array<Cell, 5> slope_cells(const Model& model, const Effect& effect, bool only_named) {
    if (effect.variables.size() == 2 || !has_sign(model, effect.variables)) return {};
    const std::array<double, 3> slopes = moderator_slopes(model, effect);
    if (is_lagged(model.variables)) return {effect.slope};  // It has one regression, and so one slope.
    if (!only_named) return {Cell(), Cell(), slopes[0], slopes[1], slopes[2]};
    const std::size_t place = named_moderator(model.options, effect).value();
    return {slopes[place], model.variables[effect.variables[place]].name};
}

Table strongest_effects(const Model& model, std::vector<const Effect*> effects, std::size_t top) {
    std::stable_sort(effects.begin(), effects.end(),
                     [](const Effect* a, const Effect* b) { return std::abs(a->weight) > std::abs(b->weight); });
    effects.resize(std::min(effects.size(), top));
    Table table{{"variables",
                 "weight",
                 "lower",
                 "upper",
                 {"p", NumberStyle::p_value},
                 "slope",
                 "moderator",
                 "slope 1",
                 "slope 2",
                 "slope 3",
                 "models",
                 "imputations",
                 ""}};
    const bool one_slope = has_named_moderators(model);
    for (const Effect* effect : effects) {
        const Inference test = effect->inference.value_or(Inference{NAN, NAN, NAN});
        std::vector<Cell> cells{effect_name(model.variables, effect->variables), effect->weight, test.lower, test.upper,
                                test.p_value};
        for (Cell& cell : slope_cells(model, *effect, one_slope)) cells.push_back(std::move(cell));
        cells.insert(cells.end(), {model.options.sequential ? Cell(effect->models) : Cell(),
                                   imputations_cell(model, *effect), effect_note(*effect)});
        table.add(std::move(cells));
    }
    return table;
}

std::string model_summary(const ModelFile& content, std::size_t top) {
    const Model& model = content.model;
    std::string title = network_title(model);
    if (!model.fixed.empty()) title = "Conditioned " + (title.empty() ? "network" : lower_case(title));
    if (title.empty())
        title = model.options.moderation == Moderation::none ? "Network model" : "Moderated network model";
    const std::string source = content.source.empty() ? "" : " of " + printable(content.source);
    return title + source + "\n" + model_facts(content) + fact("Time", describe_time(model)) +
           effects_section(model, 2, top) + effects_section(model, 3, top) + doubtful_section(model, top) +
           reading_notes(model) + networks_beside(content, top);
}

}  // namespace mnm
