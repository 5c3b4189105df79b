#pragma once

#include <span>

#include "methods/fit/inference/refits.hpp"

namespace mnm {

/// Adds the weight of each signed effect that the regressions have, and its variance, to its test.
///
/// The variance is the sum of the squares of how far each row moves the weight (HC3): through the coefficient in each
/// of the effect's regressions, and through the means and sds that put those coefficients on their scale. So it assumes
/// neither equal variances nor independent regressions.
void add_weights(const Refits& refits, std::span<const EffectKey> effects, std::span<Statistic> tests);

}  // namespace mnm
