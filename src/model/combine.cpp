#include "model/combine.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include <limits>
#include "model/candidates.hpp"
#include "model/effect_key.hpp"
#include "model/runs.hpp"

namespace mnm {
namespace {

int sign_of(double value) {
    return static_cast<int>(value > 0) - static_cast<int>(value < 0);
}

bool is_categorical(const Variable& variable) {
    return variable.type == VariableType::categorical;
}

/// A kept coefficient, filed under its effect.
struct Filed {
    EffectKey key;
    int node;
    const Coefficient* coefficient;
};

std::vector<Filed> file_by_effect(const Model& model, std::span<const NodeFit> nodes) {
    const int variables = static_cast<int>(model.variables.size());
    std::vector<Filed> filed;
    for (const NodeFit& fit : nodes) {
        for (const Coefficient& coefficient : fit.coefficients) {
            const int first = coefficient.first.variable;
            const int second = coefficient.second.variable;
            if (!coefficient.kept || coefficient.value == 0 || std::max(first, second) >= variables) continue;
            filed.push_back({effect_key(fit.node, first, second), fit.node, &coefficient});
        }
    }
    // Stable, so that sums over a block have one order with every standard library.
    std::stable_sort(filed.begin(), filed.end(), [](const Filed& a, const Filed& b) { return a.key < b.key; });
    return filed;
}

/// The number of coefficients, zeros included, that an effect has in the regression of `node`.
double block_size(const Model& model, std::span<const int> variables, int node) {
    double size = 1;
    for (const int index : variables) {
        const Variable& variable = model.variables[index];
        if (!is_categorical(variable)) continue;
        const bool has_reference = index != node && !model.options.overparameterize;
        size *= static_cast<double>(variable.categories.size() - (has_reference ? 1 : 0));
    }
    return size;
}

/// A coefficient's part in the direction of an effect that has a sign. For a binary response, only the second
/// category's coefficient counts. Each indicator of a first category reverses the direction.
double direction_of(const Model& model, const Filed& filed) {
    const Coefficient& coefficient = *filed.coefficient;
    if (is_categorical(model.variables[filed.node]) && coefficient.category == 0) return 0;
    double direction = coefficient.value;
    for (const auto& [variable, level] : {coefficient.first, coefficient.second}) {
        if (variable >= 0 && level == 0 && is_categorical(model.variables[variable])) direction = -direction;
    }
    return direction;
}

/// One value from the nodewise ones that exist. Only their signed mean can be negative.
double combined(std::span<const double> values, Combine way) {
    double count = 0;
    double total = way == Combine::geometric ? 1 : 0;
    for (const double value : values) {
        if (std::isnan(value)) continue;
        ++count;
        if (way == Combine::geometric) {
            total *= std::abs(value);
        } else {
            total += way == Combine::mean ? value : std::abs(value);
        }
    }
    return way == Combine::geometric ? std::pow(total, 1 / count) : total / count;
}

/// The effect that these coefficients, all of one key, make up.
Effect effect_of(const Model& model, std::span<const Filed> block) {
    Effect effect{.variables = variables_of(block.front().key)};
    const std::vector<int>& variables = effect.variables;
    const bool is_signed = has_sign(model, variables);
    effect.nodewise.resize(variables.size());
    effect.nodewise_slopes.resize(variables.size());
    std::array<double, 3> directions{};
    for (const Filed& filed : block) {
        const auto place = std::find(variables.begin(), variables.end(), filed.node) - variables.begin();
        effect.nodewise[place] += std::abs(filed.coefficient->value);
        effect.nodewise_slopes[place] += std::abs(filed.coefficient->slope());
        if (is_signed) directions[place] += direction_of(model, filed);
    }

    int votes = 0;
    int voters = 0;
    for (std::size_t place = 0; place < variables.size(); ++place) {
        const int vote = sign_of(directions[place]);
        votes += vote;
        voters += std::abs(vote);
        if (is_exogenous(model.options, variables[place]))
            effect.nodewise[place] = effect.nodewise_slopes[place] = std::numeric_limits<double>::quiet_NaN();
        if (!(effect.nodewise[place] > 0)) continue;
        const double divisor = block_size(model, variables, variables[place]) * (vote < 0 ? -1 : 1);
        effect.nodewise[place] /= divisor;
        effect.nodewise_slopes[place] /= divisor;
    }
    effect.conflict = std::abs(votes) < voters;

    // An edge of a conditioned model has to pass through zero as its moderator moves.
    const bool crossing = effect.conflict && variables.size() == 2 && !model.fixed.empty();
    const Combine way = crossing ? Combine::mean : model.options.combine;
    effect.weight = combined(effect.nodewise, way);
    effect.slope = combined(effect.nodewise_slopes, way);
    if (way == Combine::mean) {
        effect.sign = voters > 0 ? sign_of(effect.weight) : 0;
    } else {
        effect.sign = sign_of(votes);
        if (effect.sign < 0) {
            effect.weight = -effect.weight;
            effect.slope = -effect.slope;
        }
    }
    return effect;
}

/// Whether every regression of the effect has a coefficient in the block, where each one's stand together.
bool in_every_regression(const FitOptions& options, std::span<const Filed> block) {
    int regressions = 1;
    for (std::size_t i = 1; i < block.size(); ++i) regressions += block[i].node != block[i - 1].node ? 1 : 0;
    const EffectKey key = block.front().key;
    if (options.exogenous.empty()) return regressions == (is_moderation(key) ? 3 : 2);
    return regressions == std::ssize(responses_among(options, variables_of(key)));
}

/// The mean of one effect over the models that have it. Beside models that give a sign, one whose regressions tie
/// counts as zero.
Effect mean_over_models(std::span<const Effect> found) {
    const std::size_t order = found.front().variables.size();
    const auto count = static_cast<double>(found.size());
    const auto any_with = [&](int sign) {
        return std::any_of(found.begin(), found.end(), [sign](const Effect& one) { return one.sign == sign; });
    };
    const bool is_signed = any_with(1) || any_with(-1);
    Effect mean{.variables = found.front().variables,
                .conflict = any_with(1) && any_with(-1),
                .nodewise = std::vector<double>(order),
                .nodewise_slopes = std::vector<double>(order),
                .models = static_cast<int>(found.size())};
    for (const Effect& one : found) {
        if (one.sign != 0 || !is_signed) {
            mean.weight += one.weight / count;
            mean.slope += one.slope / count;
        }
        mean.conflict = mean.conflict || one.conflict;
        for (std::size_t place = 0; place < order; ++place) {
            mean.nodewise[place] += one.nodewise[place] / count;
            mean.nodewise_slopes[place] += one.nodewise_slopes[place] / count;
        }
    }
    mean.sign = is_signed ? sign_of(mean.weight) : 0;
    return mean;
}

}  // namespace

bool has_sign(const Model& model, std::span<const int> variables) {
    return std::all_of(variables.begin(), variables.end(),
                       [&](int variable) { return model.variables[variable].categories.size() <= 2; });
}

std::vector<std::span<const NodeFit>> regression_sets(const Model& model) {
    std::vector<std::span<const NodeFit>> sets;
    for_each_run(
        std::span(model.nodes), [](const NodeFit& fit) { return fit.moderator; },
        [&](std::span<const NodeFit> set) { sets.push_back(set); });
    return sets;
}

std::vector<Effect> combine_effects(const Model& model, std::span<const NodeFit> nodes) {
    const std::vector<Filed> filed = file_by_effect(model, nodes);
    std::vector<Effect> effects;
    for_each_run(
        std::span(filed), [](const Filed& one) { return one.key; },
        [&](std::span<const Filed> block) {
            if (model.options.rule == Rule::all_nonzero && !in_every_regression(model.options, block)) return;
            Effect effect = effect_of(model, block);
            if (effect.weight != 0) effects.push_back(std::move(effect));
        });
    return effects;
}

std::vector<Effect> combine_effects(const Model& model) {
    const auto sets = regression_sets(model);
    if (sets.size() <= 1) return combine_effects(model, model.nodes);

    std::vector<Effect> found;
    for (const auto& set : sets) {
        for (Effect& effect : combine_effects(model, set)) found.push_back(std::move(effect));
    }
    const auto key = [](const Effect& effect) { return effect_key(effect.variables); };
    std::stable_sort(found.begin(), found.end(), [&](const Effect& a, const Effect& b) { return key(a) < key(b); });
    std::vector<Effect> pooled;
    for_each_run(std::span<const Effect>(found), key,
                 [&](std::span<const Effect> same) { pooled.push_back(mean_over_models(same)); });
    return pooled;
}

}  // namespace mnm
