#pragma once

#include "plot/canvas/figure.hpp"
#include "plot/network/graph.hpp"
#include "results/model/pictures/model_results.hpp"

namespace mnm::plot {

/// Each effect's weight with its bootstrap interval and the share of replicates that have it. Without `top`, the 50
/// largest of each kind: first the model's own effects, then those that only replicates have, if their interval is more
/// than 0.
[[nodiscard]] Figure bootstrap_intervals_figure(const Bootstrap& bootstrap, const Excerpt& excerpt);

/// The same for the confidence intervals and adjusted p-values of a model that has them.
[[nodiscard]] Figure confidence_intervals_figure(const Model& model, const Excerpt& excerpt);

/// Each centrality in a panel, with bootstrap intervals if there are any. Without `top`, the 70 strongest variables.
[[nodiscard]] Figure centrality_figure(const ModelResults& results, const Excerpt& excerpt);

/// For each statistic, its correlation with the full sample's as cases are dropped, and the share of subsamples that
/// pass.
[[nodiscard]] Figure stability_figure(const Bootstrap& case_drop);

/// The exogenous variables that are no lagged copies.
[[nodiscard]] std::vector<int> measured_exogenous(const Model& model);

/// What a bootstrap's band or interval shows, for a legend.
[[nodiscard]] std::string interval_meaning(const Bootstrap& bootstrap);

}  // namespace mnm::plot
