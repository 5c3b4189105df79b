#pragma once

#include <vector>

#include <span>
#include "methods/fit/inference/refits.hpp"

namespace mnm {

/// The variables whose regressions test an effect: its continuous responses, or all responses if none is continuous.
[[nodiscard]] std::vector<int> testing_nodes(const Refits& refits, EffectKey effect);

/// The test of each effect given the other effects of the regressions, which must include the marginal effects of their
/// own.
///
/// In each testing regression the score is x'r / dispersion, with x and r the effect's columns and the response less
/// what the other terms explain. The effect has one natural parameter in all regressions, so the scores are summed: the
/// score of the pseudo-likelihood. Its variance is the largest of three estimates, each weak in its own way:
///  - the sandwich of the summed scores' rows, with the effect fitted, is right in large samples whatever the errors,
///    but collapses where the effect fits a few outlying rows;
///  - three quarters of the sandwich without the effect bounds what few rows can prove; all of it would count a true
///    effect as noise, and find a quarter fewer;
///  - the model-based variances, joined by the correlation that the rows' scores have, hold where skewed items have no
///    row that is high on all, and both sandwiches are too small.
/// An effect with d parameters has d degrees of freedom. Time is O(n k) an effect, with k terms in a regression.
[[nodiscard]] std::vector<Statistic> score_tests(const Refits& refits, std::span<const EffectKey> effects);

/// Tests in one regression alone, of blocks that it lacks; see `Partials::rough_test`.
[[nodiscard]] std::vector<Statistic> rough_tests(const Refit& refit, Index rows,
                                                 std::span<const Hypothesis> hypotheses);

}  // namespace mnm
