#pragma once

#include "methods/compare/comparison.hpp"
#include "plot/network/network_figure.hpp"

namespace mnm::plot {

[[nodiscard]] std::ptrdiff_t count_differences(const NetworkPair& pair);

/// Those with the most edges that differ come first.
[[nodiscard]] std::vector<const ComparedSplit*> splits_by_differences(const Comparison& comparison);

/// The two groups' networks of partial correlations.
[[nodiscard]] Panels comparison_panels(const Comparison& comparison, const ComparedSplit& split);

/// The edges of either network with their weights in both, those that differ first. Without `top`, 40 of them.
[[nodiscard]] Figure differences_figure(const Comparison& comparison, const ComparedSplit& split,
                                        const Excerpt& excerpt);

/// The two global statistics of the Network Comparison Test among their permutations.
[[nodiscard]] Figure permutations_figure(const GlobalTests& tests);

}  // namespace mnm::plot
