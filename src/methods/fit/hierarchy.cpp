#include "methods/fit/hierarchy.hpp"

#include <algorithm>

#include "methods/fit/nodewise/coding.hpp"
#include "methods/fit/nodewise/nodewise.hpp"
#include "model/combine.hpp"

namespace mnm {
namespace {

/// Regressions, and the effects that follow from them.
struct Round {
    std::vector<NodeFit> nodes;
    std::vector<EffectKey> effects;
};

Round fit_round(const Dataset& data, const Model& model, const FitOptions& options, Executor& executor) {
    Round round{fit_nodes(data, model.scalings, options, executor)};
    for (const Effect& effect : combine_effects(model, round.nodes))
        round.effects.push_back(effect_key(effect.variables));
    return round;
}

FitOptions with_only_triples(FitOptions options, std::span<const EffectKey> triples) {
    options.moderation = triples.empty() ? Moderation::none : Moderation::triples;
    options.moderators.clear();
    options.triples.clear();
    for (const EffectKey triple : triples) {
        const std::vector<int> variables = variables_of(triple);
        options.triples.push_back({variables[0], variables[1], variables[2]});
    }
    return options;
}

std::vector<NodeFit> fit_one_hierarchy(const Dataset& data, const Model& model, const FitOptions& options,
                                       const Round& pairwise, Executor& executor) {
    std::vector<EffectKey> found = fit_round(data, model, options, executor).effects;
    found.insert(found.end(), pairwise.effects.begin(), pairwise.effects.end());
    sort_keys(found);
    std::vector<EffectKey> candidates = admitted_triples(options, static_cast<int>(data.columns.size()), found);
    while (!candidates.empty()) {
        Round round = fit_round(data, model, with_only_triples(options, candidates), executor);
        const auto is_orphan = [&](EffectKey effect) {
            return is_moderation(effect) && !admits(options, round.effects, effect);
        };
        if (std::none_of(round.effects.begin(), round.effects.end(), is_orphan)) return std::move(round.nodes);
        std::erase_if(candidates, is_orphan);
    }
    return pairwise.nodes;
}

}  // namespace

void sort_keys(std::vector<EffectKey>& keys) {
    std::sort(keys.begin(), keys.end());
    keys.erase(std::unique(keys.begin(), keys.end()), keys.end());
}

bool admits(const FitOptions& options, std::span<const EffectKey> effects, EffectKey triple) {
    if (options.hierarchy == Hierarchy::none) return true;
    const std::vector<int> v = variables_of(triple);
    int possible = 0;
    int present = 0;
    for (const auto& [a, b] : {std::pair{v[0], v[1]}, {v[0], v[2]}, {v[1], v[2]}}) {
        possible += is_exogenous(options, a) && is_exogenous(options, b) ? 0 : 1;
        present += std::binary_search(effects.begin(), effects.end(), effect_key(a, b)) ? 1 : 0;
    }
    return present >= (options.hierarchy == Hierarchy::strong ? possible : 1);
}

std::vector<EffectKey> admitted_triples(const FitOptions& options, int nodes, std::span<const EffectKey> effects) {
    std::vector<EffectKey> triples;
    const auto offer = [&](EffectKey triple) {
        if (admits(options, effects, triple)) triples.push_back(triple);
    };
    for (const auto& triple : options.triples) offer(effect_key(triple));
    std::vector<char> moderates(nodes, options.moderation == Moderation::all ? 1 : 0);
    for (const int moderator : options.moderators) moderates[moderator] = 1;
    for (const EffectKey effect : effects) {
        if (is_moderation(effect)) break;
        const std::vector<int> pair = variables_of(effect);
        for (int third = 0; third < nodes; ++third) {
            if (third == pair[0] || third == pair[1]) continue;
            if (moderates[pair[0]] || moderates[pair[1]] || moderates[third])
                offer(effect_key(pair[0], pair[1], third));
        }
    }
    sort_keys(triples);
    return triples;
}

std::vector<NodeFit> fit_hierarchy(const Dataset& data, const Model& model, Executor& executor) {
    FitOptions without_products = with_only_triples(model.options, {});
    without_products.sequential = false;
    const Round pairwise = fit_round(data, model, without_products, executor);
    if (!model.options.sequential) return fit_one_hierarchy(data, model, model.options, pairwise, executor);

    std::vector<NodeFit> nodes;
    for (const int moderator : searched_moderators(static_cast<int>(data.columns.size()), model.options)) {
        const FitOptions options = with_only_moderator(model.options, moderator);
        for (NodeFit& node : fit_one_hierarchy(data, model, options, pairwise, executor)) {
            nodes.emplace_back(std::move(node)).moderator = moderator;
        }
    }
    return nodes;
}

}  // namespace mnm
