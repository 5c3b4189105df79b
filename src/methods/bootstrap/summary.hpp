#pragma once

#include <span>
#include <vector>

#include "methods/bootstrap/bootstrap.hpp"

namespace mnm {

/// A statistic's distribution over the replicates, zeros included. Replicates in which it is undefined (closeness
/// outside the largest component) count only in the divisor of `share`. What too few values leave undefined is NaN.
struct Summary {
    double estimate = 0;  ///< In the full sample.
    double mean = 0;
    double sd = 0;
    double lower = 0;  ///< The 2.5% and 97.5% quantiles, interpolated at position (B - 1) q + 1.
    double upper = 0;
    double share = 0;  ///< Of the replicates, in which it is not zero.

    /// For paired differences: the test that the two statistics differ.
    [[nodiscard]] bool excludes_zero() const { return lower > 0 || upper < 0; }
};

/// A statistic in the full sample and in each replicate.
struct Resampled {
    double estimate = 0;
    std::vector<double> values;
};

[[nodiscard]] Summary summarise(Resampled statistic);

/// Of the paired differences a - b.
[[nodiscard]] Summary summarise_difference(const Resampled& a, const Resampled& b);

[[nodiscard]] Resampled resampled_weight(const Bootstrap& bootstrap, EffectKey key);
/// With the triple's variable at `place` as the moderator.
[[nodiscard]] Resampled resampled_slope(const Bootstrap& bootstrap, EffectKey key, std::size_t place);
[[nodiscard]] Resampled resampled_centrality(const Bootstrap& bootstrap, Measure measure, int variable);

/// A pair's strength at each of the moderator's `values` (see `conditioned_strengths`). Each replicate is conditioned
/// at the z-score that a value has in the full sample.
[[nodiscard]] std::vector<Resampled> resampled_strengths(const Bootstrap& bootstrap, ModeratedPair pair,
                                                         std::span<const double> values);

struct EffectSummary {
    std::vector<int> variables;
    Summary weight;
};

/// Every effect of the full sample or of any replicate, in a model's order. Time is O(k log k) in the stored estimates.
[[nodiscard]] std::vector<EffectSummary> summarise_effects(const Bootstrap& bootstrap);

/// Per variable.
[[nodiscard]] std::vector<Summary> summarise_centrality(const Bootstrap& bootstrap, Measure measure);

}  // namespace mnm
