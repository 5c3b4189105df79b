#include "methods/bootstrap/stability.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include "model/candidates.hpp"

namespace mnm {
namespace {

/// The sums behind a correlation. Places where both vectors are zero need not be added.
struct CorrelationSums {
    double x = 0;
    double y = 0;
    double xx = 0;
    double yy = 0;
    double xy = 0;

    void add(double a, double b) {
        x += a;
        y += b;
        xx += a * a;
        yy += b * b;
        xy += a * b;
    }

    [[nodiscard]] double correlation(double length) const {
        const double spread_x = xx - x * x / length;
        const double spread_y = yy - y * y / length;
        const bool both_vary = spread_x > 1e-12 * xx && spread_y > 1e-12 * yy;
        return both_vary ? std::clamp((xy - x * y / length) / std::sqrt(spread_x * spread_y), -1.0, 1.0) : 0;
    }
};

double effect_correlation(const Replicate& a, const Replicate& b, bool moderation, double candidates) {
    constexpr EffectKey past_end = ~EffectKey{0};
    CorrelationSums sums;
    for (std::size_t i = 0, j = 0; i < a.effects.size() || j < b.effects.size();) {
        const EffectKey in_a = i < a.effects.size() ? a.effects[i].key : past_end;
        const EffectKey in_b = j < b.effects.size() ? b.effects[j].key : past_end;
        const double x = in_a <= in_b ? a.effects[i++].weight : 0;
        const double y = in_b <= in_a ? b.effects[j++].weight : 0;
        if (is_moderation(std::min(in_a, in_b)) == moderation) sums.add(x, y);
    }
    return sums.correlation(candidates);
}

double centrality_correlation(const std::vector<double>& a, const std::vector<double>& b, std::span<const int> nodes) {
    CorrelationSums sums;
    for (const int i : nodes) sums.add(std::isnan(a[i]) ? 0 : a[i], std::isnan(b[i]) ? 0 : b[i]);
    return sums.correlation(static_cast<double>(nodes.size()));
}

Stability stability_of(std::string_view statistic, const Bootstrap& bootstrap, const Replicate& full,
                       const std::function<double(const Replicate&)>& correlation) {
    std::vector<double> correlations(bootstrap.options.replicates);
    for (const Replicate& replicate : bootstrap.replicates) correlations[replicate.number] = correlation(replicate);

    Stability result{.statistic = std::string(statistic), .constant = correlation(full) == 0};
    for (int level = 0; level < drop_levels; ++level) {
        Resampled at_level{.estimate = result.constant ? 0.0 : 1.0};
        int passes = 0;
        for (std::size_t number = level; number < correlations.size(); number += drop_levels) {
            at_level.values.push_back(correlations[number]);
            passes += correlations[number] > stable_correlation ? 1 : 0;
        }
        const int replicates = static_cast<int>(at_level.values.size());
        if (20 * passes > 19 * replicates) result.cs = drop_share(level);
        result.levels.push_back(
            {drop_share(level), replicates, summarise(std::move(at_level)), static_cast<double>(passes) / replicates});
    }
    return result;
}

}  // namespace

std::vector<Stability> stability(const Bootstrap& bootstrap) {
    const Replicate full{.effects = estimates_of(bootstrap.model), .centrality = bootstrap.centrality};
    std::vector<Stability> result;
    for (const bool moderation : {false, true}) {
        const double candidates = moderation ? bootstrap.candidate_triples : bootstrap.candidate_pairs;
        result.push_back(
            stability_of(moderation ? "moderation" : "pairwise", bootstrap, full,
                         [&](const Replicate& one) { return effect_correlation(full, one, moderation, candidates); }));
    }
    const std::vector<int> nodes = responses(bootstrap.model.options, bootstrap.model.variables.size());
    for (const Measure measure : measures_of(bootstrap.model)) {
        result.push_back(stability_of(measure_name(measure), bootstrap, full, [&](const Replicate& one) {
            return centrality_correlation(full.centrality[measure], one.centrality[measure], nodes);
        }));
    }
    return result;
}

}  // namespace mnm
