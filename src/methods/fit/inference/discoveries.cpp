#include "methods/fit/inference/discoveries.hpp"

#include <algorithm>
#include <utility>

#include "methods/fit/hierarchy.hpp"
#include "model/directed.hpp"

namespace mnm {
namespace {

void add_discoveries(std::vector<std::pair<double, EffectKey>> family, double size, double level, PValues& found) {
    std::erase_if(family, [](const auto& test) { return !(test.first < 0.05); });
    std::sort(family.begin(), family.end());
    double adjusted = 1;
    for (std::size_t rank = family.size(); rank > 0; --rank) {
        const auto [p_value, key] = family[rank - 1];
        adjusted = std::min(adjusted, p_value * size / static_cast<double>(rank));
        if (adjusted <= level) found[key] = adjusted;
    }
}

}  // namespace

PValues discoveries(const PValues& tests, const Model& model, double level) {
    const FitOptions& options = model.options;
    const auto nodes = static_cast<int>(model.variables.size());
    EffectCounts sizes = count_effects(model.variables, options);
    PValues found;
    std::vector<std::pair<double, EffectKey>> family;
    for (const auto& [key, p_value] : tests) {
        if (!is_moderation(key)) family.emplace_back(p_value, key);
    }
    add_discoveries(std::exchange(family, {}), sizes.pairs, level, found);

    std::vector<EffectKey> pairs;
    for (const auto& [key, p_value] : found) pairs.push_back(key);
    if (options.hierarchy != Hierarchy::none)
        sizes.triples = static_cast<double>(admitted_triples(options, nodes, pairs).size());
    for (const auto& [key, p_value] : tests) {
        if (is_moderation(key) && admits(options, pairs, key)) family.emplace_back(p_value, key);
    }
    add_discoveries(std::move(family), sizes.triples, level, found);
    return found;
}

}  // namespace mnm
