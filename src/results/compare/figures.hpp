#pragma once

#include "methods/compare/comparison.hpp"
#include "plot/network/network_figure.hpp"

namespace mnm::plot {

/// The nodes with the edges of all networks, so that every split has the same layout.
[[nodiscard]] Graph whole_graph(const Comparison& comparison);

/// The edges of either network: first those that differ, and then by the size of their difference.
[[nodiscard]] std::vector<EdgeComparison> by_difference(const NetworkPair& pair);

/// "age < 31 (412 rows)".
[[nodiscard]] std::string group_title(const Division& division, std::size_t group);
/// "edges that differ at an adjusted p < 0.05".
[[nodiscard]] std::string difference_rule(const CompareOptions& options);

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
