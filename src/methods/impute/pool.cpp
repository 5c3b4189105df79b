#include "methods/impute/pool.hpp"

#include <algorithm>

#include "methods/fit/hierarchy.hpp"
#include "model/combine.hpp"

namespace mnm {

void Pool::add(const Model& model) {
    for (const Effect& effect : model.effects) ++votes_[effect_key(effect.variables)];
    for (const auto& set : regression_sets(model)) {
        if (!model.options.sequential) break;
        Votes& votes = votes_by_moderator_[set.front().moderator];
        for (const Effect& effect : combine_effects(model, set)) ++votes[effect_key(effect.variables)];
    }
    mean_.add(model);
}

std::vector<EffectKey> Pool::elected(const Overlap& overlap) const {
    std::vector<EffectKey> keys;
    for (const auto& [key, votes] : votes_) {
        if (2 * votes <= mean_.count || !overlap.suffices(variables_of(key))) continue;
        // Under a weak hierarchy each imputation may have admitted a triple by another pair.
        if (!is_moderation(key) || admits(mean_.model.options, keys, key)) keys.push_back(key);
    }
    return keys;
}

Model Pool::result(const Overlap& overlap) const {
    const std::vector<EffectKey> keys = elected(overlap);
    // A sequential search has an effect in the models where most imputations have it, or else in those that come
    // nearest.
    Votes needed;
    for (const auto& [moderator, votes] : votes_by_moderator_) {
        for (const auto& [key, count] : votes) needed[key] = std::clamp(count, needed[key], mean_.count / 2 + 1);
    }
    const auto is_kept = [&](int moderator, EffectKey key) {
        if (!std::binary_search(keys.begin(), keys.end(), key)) return false;
        if (moderator < 0) return true;
        const Votes& votes = votes_by_moderator_.at(moderator);
        return votes.contains(key) && votes.at(key) >= needed.at(key);
    };

    Model model = mean_.model;
    for (NodeFit& node : model.nodes) {
        for (Coefficient& one : node.coefficients) {
            if (one.first.variable >= std::ssize(model.variables)) continue;
            one.kept =
                one.kept && is_kept(node.moderator, effect_key(node.node, one.first.variable, one.second.variable));
        }
    }
    model.effects = combine_effects(model);
    for (Effect& effect : model.effects) effect.imputations = votes_.at(effect_key(effect.variables));
    return model;
}

}  // namespace mnm
