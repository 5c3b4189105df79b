#pragma once

#include <vector>

#include "base/executor.hpp"
#include "methods/fit/inference/statistic.hpp"
#include "model/effect_key.hpp"
#include "model/model.hpp"

/// `Selection::fdr`, in three steps. The `model` that they take has all but its nodes and effects.
namespace mnm {

/// The effects that the final fit needs, or the options' own shortlist if they have one.
///
/// 1. Every effect that any node's lasso selects is on the list.
/// 2. One scan per node names the other candidates with the largest scores; in a small model that is all of them. A
///    rough test in that regression alone strikes out those that have no chance.
/// 3. The rest are tested given the list (see score_test.hpp), and join it if they pass at a more lenient rate than the
///    user's. Where triples are many, their p-values are first calibrated on a blind sample of them. The
///    `first_triples` with the best rough tests go first, and show which of the others are hopeless and can be skipped.
///
/// The lasso's effects stay if their own p-value is below 0.05. Leaving out such weak but likely effects would bias the
/// findings among related items, and keeping the others would only add noise.
[[nodiscard]] Shortlist shortlist_effects(const Dataset& data, const Model& model, Executor& executor,
                                          Index first_triples = 2000);

struct EffectTest {
    EffectKey key = 0;
    Statistic test;                    ///< The score test, with the weight and its variance if the effect has a sign.
    std::vector<Statistic> curvature;  ///< Of a triple; see curvature.hpp.

    void fields(auto& visit) { visit(key, test, curvature); }
};

struct FinalFit {
    std::vector<NodeFit> nodes;
    std::vector<EffectTest> tests;  ///< Of `Shortlist::tested`, by key.

    void fields(auto& visit) { visit(nodes, tests); }
};

/// The regressions on all effects of the shortlist, without a penalty.
[[nodiscard]] FinalFit final_fit(const Dataset& data, const Model& model, const Shortlist& shortlist,
                                 Executor& executor);

/// Sets the nodes and effects of the model. Coefficients of effects that are no findings stay, as not kept.
///
/// An effect's p-value is the larger of its score test's and the one that its weight and interval imply, so the two
/// cannot disagree. Benjamini and Hochberg's rule picks the findings. It runs a second time without the triples that
/// fail the check for curvature, which would otherwise lower the bar for the others.
void report_findings(FinalFit fit, const Shortlist& shortlist, Model& model);

}  // namespace mnm
