#include "methods/simulate/generator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>

#include "model/effect_key.hpp"

namespace mnm {
namespace {

/// The sign that a fit gives the term's effect: the first category of a binary variable turns it round, and a variable
/// with more categories leaves none.
int sign_of_term(const Generator& generator, const std::vector<Factor>& factors, double weight) {
    int sign = weight > 0 ? 1 : -1;
    for (const Factor factor : factors) {
        const std::size_t categories = generator.conditionals[factor.variable].variable.categories.size();
        if (categories > 2) return 0;
        if (categories == 2 && factor.level == 0) sign = -sign;
    }
    return sign;
}

void record_effect(std::vector<TrueEffect>& effects, const TrueEffect& effect) {
    const auto place = std::partition_point(effects.begin(), effects.end(), [&](const TrueEffect& other) {
        return effect_key(other.variables) < effect_key(effect.variables);
    });
    if (place == effects.end() || place->variables != effect.variables) {
        effects.insert(place, effect);
    } else if (std::abs(effect.weight) > std::abs(place->weight)) {
        *place = effect;
    }
}

}  // namespace

Generator gaussian_generator(int variables) {
    Generator generator;
    generator.conditionals.resize(variables);
    for (int v = 0; v < variables; ++v) generator.conditionals[v].variable.name = fmt::format("V{}", v + 1);
    return generator;
}

void add_term(Generator& generator, std::vector<Factor> factors, double weight) {
    if (weight == 0) return;
    std::sort(factors.begin(), factors.end());
    TrueEffect effect{.sign = sign_of_term(generator, factors, weight)};
    effect.weight = effect.sign < 0 ? -std::abs(weight) : std::abs(weight);
    for (const Factor response : factors) {
        std::vector<Factor> others = factors;
        std::erase(others, response);
        others.resize(2);
        generator.conditionals[response.variable].influences.push_back({others[0], others[1], response.level, weight});
        effect.variables.push_back(response.variable);
    }
    record_effect(generator.effects, effect);
}

void add_arrow(Generator& generator, std::vector<Factor> factors, double weight) {
    if (weight == 0) return;
    TrueEffect effect{.sign = sign_of_term(generator, factors, weight)};
    effect.weight = effect.sign < 0 ? -std::abs(weight) : std::abs(weight);
    for (const Factor factor : factors) effect.variables.push_back(factor.variable);
    std::sort(effect.variables.begin(), effect.variables.end());
    record_effect(generator.effects, effect);
    factors.resize(3);
    generator.conditionals[factors[0].variable].influences.push_back(
        {factors[1], factors[2], factors[0].level, weight});
}

std::vector<Variable> variables_of(const Generator& generator) {
    std::vector<Variable> variables;
    variables.reserve(generator.conditionals.size());
    for (const Conditional& conditional : generator.conditionals) variables.push_back(conditional.variable);
    return variables;
}

std::vector<std::vector<int>> connected_groups(const Generator& generator) {
    const std::size_t count = generator.conditionals.size();
    boost::disjoint_sets_with_storage<> sets(count);
    std::size_t first_exogenous = count;
    for (std::size_t v = 0; v < count; ++v) {
        if (!generator.conditionals[v].observed.empty()) {
            first_exogenous = std::min(first_exogenous, v);
            sets.union_set(v, first_exogenous);
        }
        for (const Influence& influence : generator.conditionals[v].influences) {
            for (const Factor factor : {influence.first, influence.second}) {
                if (factor.variable >= 0) sets.union_set(v, static_cast<std::size_t>(factor.variable));
            }
        }
    }
    std::vector<std::vector<int>> groups(count);
    for (std::size_t v = 0; v < count; ++v) groups[sets.find_set(v)].push_back(static_cast<int>(v));
    std::erase(groups, std::vector<int>{});
    std::sort(groups.begin(), groups.end());
    return groups;
}

Dataset empty_dataset(const Generator& generator) {
    Dataset data;
    for (const Conditional& conditional : generator.conditionals) {
        if (conditional.variable.lag == 0) data.columns.push_back({conditional.variable});
    }
    return data;
}

}  // namespace mnm
