#include "model/levels.hpp"

#include <algorithm>

#include "model/condition.hpp"
#include "model/directed.hpp"
#include "model/effect_key.hpp"
#include "model/fixed_value.hpp"

namespace mnm {

std::vector<LevelNetwork> networks_by(const Model& model, int variable) {
    std::vector<LevelNetwork> networks;
    for (const FixedValue& value : typical_values(model, variable)) {
        std::vector<FixedValue> at_every_lag;
        for (const int predictor : predictors_of(model.variables, measured_index(model.variables, variable))) {
            at_every_lag.push_back({predictor, value.value});
        }
        networks.push_back({value, condition(model, at_every_lag)});
    }
    return networks;
}

std::vector<DifferingEdge> differing_edges(const std::vector<LevelNetwork>& networks) {
    std::vector<EffectKey> keys;
    for (const LevelNetwork& network : networks) {
        for (const Effect& effect : network.model.effects) {
            if (effect.variables.size() == 2) keys.push_back(effect_key(effect.variables));
        }
    }
    std::sort(keys.begin(), keys.end());
    keys.erase(std::unique(keys.begin(), keys.end()), keys.end());

    const auto range = [](const DifferingEdge& edge) {
        const auto [low, high] = std::minmax_element(edge.weights.begin(), edge.weights.end());
        return *high - *low;
    };
    std::vector<DifferingEdge> edges;
    for (const EffectKey key : keys) {
        DifferingEdge edge{.variables = variables_of(key)};
        for (const LevelNetwork& network : networks) {
            const Effect* effect = find_effect(network.model.effects, key);
            edge.weights.push_back(effect != nullptr ? effect->weight : 0);
        }
        if (range(edge) > 0) edges.push_back(std::move(edge));
    }
    std::stable_sort(edges.begin(), edges.end(), [&](const auto& a, const auto& b) { return range(a) > range(b); });
    return edges;
}

}  // namespace mnm
