#include "methods/bootstrap/summary.hpp"

#include <algorithm>
#include <boost/sort/pdqsort/pdqsort.hpp>
#include <cmath>
#include <limits>
#include <numeric>
#include <unordered_map>
#include <utility>

namespace mnm {
namespace {

/// The summary of `values` and of further `zeros`, which are never written out: most effects are absent most times.
Summary summarise_sparse(double estimate, std::vector<double> values, std::size_t zeros) {
    constexpr double undefined = std::numeric_limits<double>::quiet_NaN();
    const auto replicates = static_cast<double>(values.size() + zeros);
    std::erase_if(values, [](double value) { return std::isnan(value); });
    zeros += std::erase(values, 0.0);
    const std::size_t count = values.size() + zeros;
    if (count == 0) return {estimate, undefined, undefined, undefined, undefined, 0};

    boost::sort::pdqsort(values.begin(), values.end());
    const std::size_t negatives = std::lower_bound(values.begin(), values.end(), 0.0) - values.begin();
    const auto ranked = [&](std::size_t rank) {
        return rank < negatives ? values[rank] : rank < negatives + zeros ? 0.0 : values[rank - zeros];
    };
    const auto quantile = [&](double share) {
        const double position = static_cast<double>(count - 1) * share;
        const auto below = static_cast<std::size_t>(position);
        return std::lerp(ranked(below), ranked(std::min(below + 1, count - 1)), position - std::floor(position));
    };
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(count);
    double squares = static_cast<double>(zeros) * mean * mean;
    for (const double value : values) squares += (value - mean) * (value - mean);
    return {.estimate = estimate,
            .mean = mean,
            .sd = count > 1 ? std::sqrt(squares / static_cast<double>(count - 1)) : undefined,
            .lower = quantile(0.025),
            .upper = quantile(0.975),
            .share = static_cast<double>(values.size()) / replicates};
}

/// `value_in` takes a replicate's estimate of the effect.
Resampled resampled_values(const Bootstrap& bootstrap, EffectKey key, double estimate, const auto& value_in) {
    Resampled statistic{.estimate = estimate};
    statistic.values.reserve(bootstrap.replicates.size());
    for (const Replicate& replicate : bootstrap.replicates) {
        const auto found = std::partition_point(replicate.effects.begin(), replicate.effects.end(),
                                                [key](const ReplicateEffect& one) { return one.key < key; });
        statistic.values.push_back(found != replicate.effects.end() && found->key == key ? value_in(*found) : 0);
    }
    return statistic;
}

}  // namespace

Summary summarise(Resampled statistic) {
    return summarise_sparse(statistic.estimate, std::move(statistic.values), 0);
}

Summary summarise_difference(const Resampled& a, const Resampled& b) {
    Resampled difference{a.estimate - b.estimate, a.values};
    for (std::size_t i = 0; i < b.values.size(); ++i) difference.values[i] -= b.values[i];
    return summarise(std::move(difference));
}

Resampled resampled_weight(const Bootstrap& bootstrap, EffectKey key) {
    const Effect* effect = find_effect(bootstrap.model.effects, key);
    return resampled_values(bootstrap, key, effect != nullptr ? effect->weight : 0,
                            [](const ReplicateEffect& one) { return one.weight; });
}

Resampled resampled_slope(const Bootstrap& bootstrap, EffectKey key, std::size_t place) {
    const Effect* effect = find_effect(bootstrap.model.effects, key);
    return resampled_values(bootstrap, key, effect != nullptr ? moderator_slopes(bootstrap.model, *effect)[place] : 0,
                            [place](const ReplicateEffect& one) { return one.slopes[place]; });
}

Resampled resampled_centrality(const Bootstrap& bootstrap, Measure measure, int variable) {
    Resampled statistic{.estimate = bootstrap.centrality[measure][variable]};
    statistic.values.reserve(bootstrap.replicates.size());
    for (const Replicate& replicate : bootstrap.replicates) {
        statistic.values.push_back(replicate.centrality[measure][variable]);
    }
    return statistic;
}

std::vector<Resampled> resampled_strengths(const Bootstrap& bootstrap, ModeratedPair pair,
                                           std::span<const double> values) {
    const Model& model = bootstrap.model;
    std::vector<Resampled> statistics;
    for (const double strength : conditioned_strengths(model, nodewise_slopes(model), pair, values)) {
        statistics.push_back({.estimate = strength});
    }
    for (const Replicate& replicate : bootstrap.replicates) {
        const std::vector<double> strengths = conditioned_strengths(model, replicate.slopes, pair, values);
        for (std::size_t i = 0; i < values.size(); ++i) statistics[i].values.push_back(strengths[i]);
    }
    return statistics;
}

std::vector<EffectSummary> summarise_effects(const Bootstrap& bootstrap) {
    std::unordered_map<EffectKey, std::vector<double>> weights;
    for (const Effect& effect : bootstrap.model.effects) weights.try_emplace(effect_key(effect.variables));
    for (const Replicate& replicate : bootstrap.replicates) {
        for (const ReplicateEffect& estimate : replicate.effects) weights[estimate.key].push_back(estimate.weight);
    }
    std::vector<EffectKey> keys;
    keys.reserve(weights.size());
    for (const auto& [key, values] : weights) keys.push_back(key);
    std::ranges::sort(keys);

    std::vector<EffectSummary> summaries;
    summaries.reserve(keys.size());
    for (const EffectKey key : keys) {
        const Effect* effect = find_effect(bootstrap.model.effects, key);
        const std::size_t zeros = bootstrap.replicates.size() - weights[key].size();
        summaries.push_back({variables_of(key),
                             summarise_sparse(effect != nullptr ? effect->weight : 0, std::move(weights[key]), zeros)});
    }
    return summaries;
}

std::vector<Summary> summarise_centrality(const Bootstrap& bootstrap, Measure measure) {
    std::vector<Summary> summaries(bootstrap.model.variables.size());
    for (int variable = 0; variable < std::ssize(summaries); ++variable) {
        summaries[variable] = summarise(resampled_centrality(bootstrap, measure, variable));
    }
    return summaries;
}

}  // namespace mnm
