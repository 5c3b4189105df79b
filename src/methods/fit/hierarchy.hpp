#pragma once

#include <span>
#include <vector>

#include "base/executor.hpp"
#include "model/effect_key.hpp"

namespace mnm {

/// Sorts the keys and drops repeats.
void sort_keys(std::vector<EffectKey>& keys);

/// Whether these effects (ascending) hold one, or all, of the triple's pairs, as the hierarchy asks.
[[nodiscard]] bool admits(const FitOptions& options, std::span<const EffectKey> effects, EffectKey triple);

/// The options' candidate triples that the pairs among these effects (ascending) admit, in ascending order.
[[nodiscard]] std::vector<EffectKey> admitted_triples(const FitOptions& options, int nodes,
                                                      std::span<const EffectKey> effects);

/// Regressions whose effects obey the hierarchy of `model`, which has all but its nodes and effects.
///
/// The candidates are the triples admitted by the pairs that are found with or without products. Whenever a fit on them
/// has a triple that its own pairs do not admit, all such candidates are struck out and the fit is repeated. They only
/// become fewer, so this ends; and the result is the exact fit on those that remain.
[[nodiscard]] std::vector<NodeFit> fit_hierarchy(const Dataset& data, const Model& model, Executor& executor);

}  // namespace mnm
