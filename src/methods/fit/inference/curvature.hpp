#pragma once

#include <span>
#include <vector>

#include "methods/fit/inference/refits.hpp"

/// The check of a moderation effect for curvature.
///
/// If y bends with a, and m is correlated with a, then the product a m stands in for the square of a in the regression
/// on y, and the regression on a is truly not additive. But one of the triple's regressions has no use for the product
/// once it has the squares. True moderation shows in all of them, so the weakest decides.
namespace mnm {

/// Per response of a triple that the regressions have: its Wald test (HC3) once that regression also has the triple's
/// two other variables and their squares.
[[nodiscard]] std::vector<Statistic> curvature_tests(const Refits& refits, EffectKey triple);

/// Sets an effect's `curvature_z` and `doubtful` from those tests.
void judge_curvature(const FitOptions& options, std::span<const Statistic> tests, Effect& effect);

}  // namespace mnm
