#include "model/condition.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>

#include "base/error.hpp"
#include "model/candidates.hpp"
#include "model/combine.hpp"
#include "model/effect_key.hpp"
#include "model/fixed_value.hpp"
#include "model/runs.hpp"

namespace mnm {
namespace {

bool holds_covariate(const Model& model, const Coefficient& coefficient) {
    return std::max(coefficient.first.variable, coefficient.second.variable) >= std::ssize(model.variables);
}

/// Orders the coefficients, adds up those of one column and category, and drops zeros.
void merge_columns(std::vector<Coefficient>& coefficients) {
    const auto column = [](const Coefficient& one) { return std::tuple(one.first, one.second, one.category); };
    std::stable_sort(coefficients.begin(), coefficients.end(),
                     [&](const Coefficient& a, const Coefficient& b) { return column(a) < column(b); });
    std::vector<Coefficient> merged;
    for_each_run(std::span(coefficients), column, [&](std::span<Coefficient> same) {
        Coefficient sum = same.front();
        for (const Coefficient& other : same.subspan(1)) sum.value += other.value;
        if (sum.value != 0) merged.push_back(sum);
    });
    coefficients = std::move(merged);
}

/// Adds one model's share to the pooled regressions: its coefficients of the effects that it has.
void add_present_terms(const Model& model, std::span<const NodeFit> set, std::span<const Effect> present,
                       std::vector<NodeFit>& pooled) {
    const double models = static_cast<double>(model.nodes.size()) / static_cast<double>(set.size());
    for (std::size_t place = 0; place < set.size(); ++place) {
        const NodeFit& fit = set[place];
        NodeFit& target = pooled[place];
        for (std::size_t k = 0; k < fit.intercepts.size(); ++k) target.intercepts[k] += fit.intercepts[k] / models;
        for (Coefficient coefficient : fit.coefficients) {
            if (!coefficient.kept) continue;
            if (holds_covariate(model, coefficient)) {
                coefficient.value /= models;
            } else {
                const EffectKey key = effect_key(fit.node, coefficient.first.variable, coefficient.second.variable);
                const Effect* overall = find_effect(model.effects, key);
                if (overall == nullptr || find_effect(present, key) == nullptr) continue;
                coefficient.value /= overall->models;
            }
            target.coefficients.push_back(coefficient);
        }
    }
}

/// One regression per response, with the coefficients of the present effects and of the covariates.
std::vector<NodeFit> present_regressions(const Model& model) {
    // An edge that the rule rejects at one moderator's value can return at a further one's, so its terms have to stay.
    if (!model.fixed.empty()) return model.nodes;

    const auto sets = regression_sets(model);
    std::vector<NodeFit> pooled(sets.front().begin(), sets.front().end());
    for (NodeFit& fit : pooled) {
        fit.moderator = -1;
        fit.coefficients.clear();
        std::fill(fit.intercepts.begin(), fit.intercepts.end(), 0.0);
    }
    if (sets.size() == 1) {
        add_present_terms(model, sets.front(), model.effects, pooled);
        return pooled;
    }
    for (const auto& set : sets) add_present_terms(model, set, combine_effects(model, set), pooled);
    for (NodeFit& fit : pooled) merge_columns(fit.coefficients);
    return pooled;
}

/// The value of a factor's column, if its variable is fixed.
std::optional<double> fixed_factor(const Model& model, Factor factor) {
    const FixedValue* fixed = find_fixed(model, factor.variable);
    if (fixed == nullptr) return std::nullopt;
    const bool is_indicator = model.variables[factor.variable].type == VariableType::categorical;
    return is_indicator ? static_cast<double>(fixed->value == factor.level) : on_model_scale(model, *fixed);
}

void substitute_fixed(const Model& model, NodeFit& fit) {
    if (find_fixed(model, fit.node) != nullptr) fit.coefficients.clear();
    for (Coefficient& coefficient : fit.coefficients) {
        const auto first = fixed_factor(model, coefficient.first);
        const auto second = fixed_factor(model, coefficient.second);
        if (!first && !second) continue;
        const Factor free = !first ? coefficient.first : !second ? coefficient.second : Factor{};
        const double value = coefficient.slope() * first.value_or(1) * second.value_or(1);
        const bool is_constant = free.variable < 0;
        fit.intercepts[coefficient.category] += (is_constant ? value : 0) - coefficient.slope() * coefficient.centre;
        coefficient = {.first = free, .category = coefficient.category, .value = is_constant ? 0 : value};
    }
    merge_columns(fit.coefficients);
}

/// Brings the regressions and effects in line with `model.fixed`.
void apply_fixed(Model& model) {
    for (NodeFit& fit : model.nodes) substitute_fixed(model, fit);
    model.effects = combine_effects(model);
}

/// An effect counts as found in as many models and imputations as its most often found source, and keeps its interval
/// and p-value if conditioning left it alone.
/// It is doubtful if any source is.
void inherit_evidence(const Model& source, Model& conditioned) {
    for (const Effect& origin : source.effects) {
        std::vector<int> free = origin.variables;
        std::erase_if(free, [&](int variable) { return find_fixed(conditioned, variable) != nullptr; });
        const Effect* found = free.size() < 2 ? nullptr : find_effect(conditioned.effects, effect_key(free));
        if (found == nullptr) continue;
        Effect& heir = conditioned.effects[found - conditioned.effects.data()];
        heir.models = std::max(heir.models, origin.models);
        heir.imputations = std::max(heir.imputations, origin.imputations);
        if (free == origin.variables && heir.weight == origin.weight) heir.inference = origin.inference;
        if (free == origin.variables) heir.curvature_z = origin.curvature_z;
        heir.doubtful = heir.doubtful || origin.doubtful;
    }
}

/// The pair's two regressions as a model of three variables: a, b and the moderator.
Model model_of_pair(const Model& model, std::span<const NodewiseSlope> slopes, ModeratedPair pair) {
    Model part{.options = {.rule = model.options.rule,
                           .combine = model.options.combine,
                           .overparameterize = model.options.overparameterize}};
    for (const int variable : {pair.a, pair.b, pair.moderator}) part.variables.push_back(model.variables[variable]);
    part.scalings = {{}, {}, model.scalings[pair.moderator]};
    for (const int side : {0, 1}) {
        const int node = side == 0 ? pair.a : pair.b;
        const int partner = side == 0 ? pair.b : pair.a;
        if (is_exogenous(model.options, node)) {
            part.options.exogenous.push_back(side);
            continue;
        }
        NodeFit fit{.node = side};
        fit.intercepts.resize(std::max<std::size_t>(1, model.variables[node].categories.size()));
        for (const NodewiseSlope& term : slopes) {
            if (term.node != node) continue;
            const auto [own, other] = term.first.variable == partner ? std::pair(term.first, term.second)
                                                                     : std::pair(term.second, term.first);
            if (own.variable != partner || (other.variable >= 0 && other.variable != pair.moderator)) continue;
            fit.coefficients.push_back({.first = {1 - side, own.level},
                                        .second = other.variable < 0 ? Factor{} : Factor{2, other.level},
                                        .category = term.category,
                                        .value = term.slope});
        }
        part.nodes.push_back(std::move(fit));
    }
    return part;
}

}  // namespace

Model condition(const Model& model, std::span<const FixedValue> values) {
    Model result{.options = model.options,
                 .rows = model.rows,
                 .variables = model.variables,
                 .covariates = model.covariates,
                 .scalings = model.scalings,
                 .nodes = present_regressions(model),
                 .fixed = model.fixed};
    result.imputation = model.imputation;
    result.row_use = model.row_use;
    for (const FixedValue& value : values) {
        if (const FixedValue* earlier = find_fixed(result, value.variable)) {
            throw InputError(fmt::format("'{}' is already fixed ({}). Give each variable one value{}.",
                                         model.variables[value.variable].name, describe(model, *earlier),
                                         model.fixed.empty() ? "" : ", or start from the fitted model"));
        }
        result.fixed.push_back(value);
    }
    std::sort(result.fixed.begin(), result.fixed.end(),
              [](const FixedValue& a, const FixedValue& b) { return a.variable < b.variable; });
    apply_fixed(result);
    inherit_evidence(model, result);
    return result;
}

bool moderates(const Model& model, int variable) {
    return std::any_of(model.effects.begin(), model.effects.end(), [variable](const Effect& effect) {
        return effect.variables.size() == 3 &&
               std::count(effect.variables.begin(), effect.variables.end(), variable) > 0;
    });
}

std::vector<NodewiseSlope> nodewise_slopes(const Model& model) {
    std::vector<NodewiseSlope> slopes;
    for (const NodeFit& fit : present_regressions(model)) {
        for (const Coefficient& coefficient : fit.coefficients) {
            if (holds_covariate(model, coefficient)) continue;
            slopes.push_back(
                {fit.node, coefficient.first, coefficient.second, coefficient.category, coefficient.slope()});
        }
    }
    return slopes;
}

std::vector<double> conditioned_strengths(const Model& model, std::span<const NodewiseSlope> slopes, ModeratedPair pair,
                                          std::span<const double> values) {
    Model part = model_of_pair(model, slopes, pair);
    const std::vector<NodeFit> regressions = part.nodes;
    std::vector<double> strengths;
    strengths.reserve(values.size());
    for (const double value : values) {
        part.nodes = regressions;
        part.fixed = {{.variable = 2, .value = value}};
        apply_fixed(part);
        strengths.push_back(part.effects.empty() ? 0 : part.effects.front().weight);
    }
    return strengths;
}

}  // namespace mnm
