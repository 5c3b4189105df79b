#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "data/defects.hpp"
#include "methods/fit/fit.hpp"
#include "methods/impute/estimate.hpp"
#include "model/candidates.hpp"
#include "model/combine.hpp"
#include "model/condition.hpp"
#include "model/directed.hpp"
#include "model/effect_key.hpp"
#include "model/fixed_value.hpp"
#include "model/regression_rows.hpp"
#include "model/slopes.hpp"
#include "report/cautions.hpp"
#include "report/effects.hpp"
#include "results/model/imputation.hpp"
#include "results/model/repeated.hpp"
#include "results/model/view.hpp"

namespace mnm {
namespace {

bool any_of_type(const Model& model, std::span<const int> variables, VariableType type) {
    return std::any_of(variables.begin(), variables.end(), [&](int v) { return model.variables[v].type == type; });
}

/// "age x group=treated".
std::string term_name(const Model& model, const Coefficient& coefficient) {
    std::vector<std::string> factors;
    for (const auto& [index, level] : {coefficient.first, coefficient.second}) {
        if (index < 0) continue;
        const Variable& variable = variable_at(model, index);
        factors.push_back(variable.name + (variable.categories.empty() ? "" : "=" + variable.categories[level]));
    }
    return join(factors, " * ");
}

/// Every non-zero coefficient that bears on the effect, before the threshold.
Table coefficients_behind(const Model& model, std::span<const int> variables) {
    Table table{{"model of", "regression on", "category", "term", "coefficient", ""}};
    for (const NodeFit& node : model.nodes) {
        const Variable& response = model.variables[node.node];
        for (const Coefficient& one : node.coefficients) {
            if (effect_key(node.node, one.first.variable, one.second.variable) != effect_key(variables)) continue;
            table.add({node.moderator < 0 ? Cell() : Cell(model.variables[node.moderator].name), response.name,
                       category_cell(response, one.category), term_name(model, one), one.value,
                       one.kept ? "" : "not kept"});
        }
    }
    return table;
}

bool was_candidate(const FitOptions& options, std::span<const int> variables) {
    if (variables.size() == 2 || options.moderation == Moderation::all) return true;
    const std::array triple{variables[0], variables[1], variables[2]};
    return std::count(options.triples.begin(), options.triples.end(), triple) > 0 ||
           std::find_first_of(triple.begin(), triple.end(), options.moderators.begin(), options.moderators.end()) !=
               triple.end();
}

std::string why_absent(const Model& model, std::span<const int> variables) {
    for (const int variable : variables) {
        if (const FixedValue* fixed = find_fixed(model, variable)) {
            return wrapped(
                fmt::format("This network is fixed at {}, so that variable has no effects.", describe(model, *fixed)));
        }
    }
    if (responses_among(model.options, variables).empty())
        return wrapped(is_lagged(model.variables) ? "Its response is exogenous, and has no regression."
                                                  : "All of these variables are exogenous, so no regression holds it.");
    if (!was_candidate(model.options, variables)) {
        return wrapped(fmt::format("The fit did not look for it (moderators: {}).",
                                   describe_moderators(model.options, model.variables)));
    }
    if (const std::string unseen = why_unseen(model, variables); !unseen.empty()) return wrapped(unseen);
    const Table found = coefficients_behind(model, variables);
    if (found.rows.empty()) return wrapped("No regression selected it. That does not show that it is zero.");
    const char* reason = model.options.select == Selection::fdr ? "It did not pass the test."
                         : is_lagged(model.variables)           ? "It did not pass the threshold."
                         : model.imputation.count > 0           ? "No more than half of the imputations had it."
                         : model.options.rule == Rule::all_nonzero
                             ? "The AND rule needs it to pass the threshold in each of its regressions."
                             : "It passed the threshold in no regression.";
    return wrapped(fmt::format("{} Non-zero estimates:", reason)) + to_text(found);
}

std::string estimates_of(const Model& model, const Effect& effect) {
    const bool moderation = effect.variables.size() == 3;
    Table nodewise{{"regression on", "estimate", "of the plain product", {"z with squares", 2}}};
    for (std::size_t k = 0; k < effect.variables.size(); ++k) {
        if (is_exogenous(model.options, effect.variables[k])) continue;
        nodewise.add({model.variables[effect.variables[k]].name, effect.nodewise[k],
                      moderation ? effect.nodewise_slopes[k] : NAN,
                      effect.curvature_z.empty() ? NAN : effect.curvature_z[k]});
    }
    std::string text = to_text(strongest_effects(model, {&effect}, 1)) + "\n" + to_text(nodewise);
    if (any_of_type(model, effect.variables, VariableType::categorical)) {
        text += "\n" + wrapped("Each estimate is the mean size of its block of coefficients, zeros included:") +
                to_text(coefficients_behind(model, effect.variables));
    }
    if (effect.conflict) {
        text += "\n" + wrapped(
                           "Sign conflict: the estimates disagree on the direction, so the single weight misleads. "
                           "Skewed variables and effects that the model lacks are common causes.");
    }
    return text;
}

std::string curvature_verdict(const Model& model, const Effect& effect) {
    const auto weakest = std::ranges::find(effect.curvature_z, weakest_z(effect)) - effect.curvature_z.begin();
    const std::string& name = model.variables[effect.variables[weakest]].name;
    if (!effect.doubtful) {
        return fmt::format(
            "It passes the check for curvature: with the squares of its variables added, each regression still "
            "supports "
            "it. The weakest z is {}, in that on {}; 1.96 is needed.",
            decimal(weakest_z(effect), 2), name);
    }
    return fmt::format(
        "Doubtful: it fails the check for curvature. With the squares of its variables added, the regression on {} no "
        "longer supports it (z = {}; 1.96 is needed). These data cannot tell it from a curved relation or a floor "
        "effect. Look at 'mnm plot --kind scatter', and consider --transform.",
        name, decimal(weakest_z(effect), 2));
}

/// Checks an effect that the fit did not check, if the rows allow it, and gives the verdict.
std::string check_curvature(const Model& model, const std::optional<Dataset>& data, Effect& effect) {
    if (!effect.curvature_z.empty()) return curvature_verdict(model, effect);
    if (!model.fixed.empty()) return "For the check for curvature, show the model before it was conditioned.";
    if (model.options.network != Network::main) return "To check this network for curvature, fit with --select fdr.";
    if (!data) return "The check for curvature needs the rows, which --no-store-data left out of this file.";
    Dataset rows = is_repeated(*data, model.options) ? regression_rows(*data, model).table : *data;
    const std::size_t all = rows.rows();
    if (!find_defect(rows)) rows = rows_observed_for(rows, model, effect.variables);
    if (!find_defect(rows)) effect = checked_for_curvature(rows, model, effect);
    if (effect.curvature_z.empty()) return "There are too few complete rows for the check for curvature.";
    if (rows.rows() == all) return curvature_verdict(model, effect);
    return curvature_verdict(model, effect) +
           fmt::format(" The check had the {} rows in which all three were observed.", rows.rows());
}

/// "higher age", "sex = male rather than female".
std::string end_of(const Variable& variable, bool high) {
    if (variable.categories.empty()) return (high ? "higher " : "lower ") + variable.name;
    return fmt::format("{} = {} rather than {}", variable.name, variable.categories[high ? 1 : 0],
                       variable.categories[high ? 0 : 1]);
}

std::string pair_sentence(const Model& model, const Effect& effect) {
    if (is_lagged(model.variables)) return arrow_sentence(model, effect);
    const Variable& a = model.variables[effect.variables[0]];
    const Variable& b = model.variables[effect.variables[1]];
    const bool within = model.row_use.people > 0 && model.options.network != Network::between;
    const std::string lead = within ? "Within a person, and with all other variables held constant, "
                                    : "With all other variables held constant, ";
    if (effect.sign == 0 || effect.conflict) {
        return lead + fmt::format("{} and {} depend on each other, in no single direction.", a.name, b.name);
    }
    const bool scaled = a.type == VariableType::gaussian && b.type == VariableType::gaussian;
    return lead + fmt::format("{} goes with {}", end_of(a, true), end_of(b, effect.sign > 0)) +
           (scaled ? fmt::format(": about {} sd of one for each sd of the other.", decimal(std::abs(effect.weight)))
                   : ".");
}

std::string moderators_of_pair(const Model& model, std::span<const int> pair) {
    std::vector<const Effect*> found;
    for (const Effect& effect : model.effects) {
        const std::vector<int>& all = effect.variables;
        if (all.size() == 3 && std::includes(all.begin(), all.end(), pair.begin(), pair.end()))
            found.push_back(&effect);
    }
    if (found.empty())
        return model.options.moderation == Moderation::none ? "" : "\nNo variable moderates this pair.\n";
    const std::string origin = model.options.overparameterize ? "with all indicators 0" : "in their reference category";
    return "\n" +
           wrapped(fmt::format("The pair is moderated. The above holds where Gaussian moderators are at their mean, "
                               "counts at 0, and categorical ones {}.",
                               origin)) +
           to_text(strongest_effects(model, found, found.size()));
}

/// How the pair changes, by the mean slope in its own two regressions.
std::string reading_sentence(const Model& model, const Effect& effect, std::size_t place, const std::string& pair) {
    const Variable& moderator = model.variables[effect.variables[place]];
    if (moderator.type == VariableType::categorical) {
        return fmt::format("{} differs between the categories of {}.", pair, moderator.name);
    }
    const double slope = moderator_slopes(model, effect)[place];
    const bool disagree = effect.nodewise_slopes[(place + 1) % 3] * effect.nodewise_slopes[(place + 2) % 3] < 0;
    if (!has_sign(model, effect.variables) || disagree || slope == 0) {
        const char* doubt = disagree ? ", but its two regressions disagree on the direction" : "";
        return fmt::format("{} changes with {}{}.", pair, moderator.name, doubt);
    }
    return fmt::format("{} {} by {} for each {} of {}.", pair, slope > 0 ? "rises" : "falls", decimal(std::abs(slope)),
                       moderator.type == VariableType::count ? "unit" : "sd", moderator.name);
}

std::string three_readings(const Model& model, const Effect& effect) {
    const std::vector<NodewiseSlope> slopes = nodewise_slopes(model);
    // The reading that the user asked for comes first.
    std::array<std::size_t, 3> places{0, 1, 2};
    std::stable_partition(places.begin(), places.end(),
                          [&](std::size_t k) { return named_moderator(model.options, effect) == k; });
    std::string text = fmt::format("\n{}; the model cannot tell these readings apart.\n",
                                   is_lagged(model.variables) ? "Each predictor moderates the effect of the other"
                                                              : "Each of the three moderates the other two");
    int number = 0;
    for (const std::size_t place : places) {
        const int moderator = effect.variables[place];
        std::vector<int> pair = effect.variables;
        std::erase(pair, moderator);
        if (responses_among(model.options, pair).empty()) continue;
        const std::string name = effect_name(model.variables, pair);
        Table table{{model.variables[moderator].name, has_sign(model, pair) ? name : "size of " + name, ""}};
        for (const FixedValue& at : typical_values(model, moderator)) {
            table.add({value_label(model, at),
                       conditioned_strengths(model, slopes, {pair[0], pair[1], moderator}, std::array{at.value})[0],
                       outside_observed_range(model, at) ? "outside the observed range" : ""});
        }
        text += "\n" + wrapped(fmt::format("{}. {}", ++number, reading_sentence(model, effect, place, name))) +
                to_text(table);
    }
    return text;
}

}  // namespace

std::string explain_effect(const Model& model, std::span<const int> variables, const std::optional<Dataset>& data) {
    const bool pair = variables.size() == 2;
    const Effect* effect = find_effect(model.effects, effect_key(variables));
    std::string text;
    if (effect == nullptr) {
        text = wrapped(fmt::format("The model has no {} effect {}.",
                                   lower_case(effect_kind(model.variables, variables.size())),
                                   effect_name(model.variables, variables))) +
               why_absent(model, variables);
    } else if (pair) {
        text = fmt::format("{} effect\n", effect_kind(model.variables, 2)) + estimates_of(model, *effect) + "\n" +
               wrapped(joined_cautions({pair_sentence(model, *effect), doubt_warning(model.variables, {effect, 1})}));
    } else {
        Effect checked = *effect;
        const std::string verdict = check_curvature(model, data, checked);
        text = "Moderation effect\n" + estimates_of(model, checked) + "\n" + wrapped(verdict) +
               three_readings(model, checked);
    }
    return pair ? text + moderators_of_pair(model, variables) : text;
}

}  // namespace mnm
