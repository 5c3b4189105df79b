#pragma once

#include <vector>

#include "methods/bootstrap/bootstrap.hpp"
#include "plot/canvas/figure.hpp"
#include "plot/network/graph.hpp"

/// The difference plots of bootnet: a square for each pair of statistics, which is black if the middle 95% of their
/// paired differences exclude zero. Time is O(k^2 B log B) for k statistics and B replicates.
namespace mnm::plot {

/// The full sample's effects against the others of their kind. Without `top`, the 50 strongest of each kind.
[[nodiscard]] Figure effect_differences_figure(const Bootstrap& bootstrap, const Excerpt& excerpt);

/// A panel for each measure. Without `top`, the 50 variables that are most central by it.
[[nodiscard]] Figure centrality_differences_figure(const Bootstrap& bootstrap, const std::vector<Measure>& measures,
                                                   const Excerpt& excerpt);

/// Strength, or in-strength and out-strength; and the bridge measures if the model has groups.
[[nodiscard]] std::vector<Measure> usual_compared_measures(const Model& model);

}  // namespace mnm::plot
