#pragma once

#include <cstddef>
#include <vector>

#include "methods/compare/comparison.hpp"
#include "methods/compare/nct/permutation.hpp"

namespace mnm {

// The Network Comparison Test (van Borkulo et al. 2023) estimates each group's network by the EBIC graphical lasso,
// and sets their distances against those of random groups of the same sizes.

/// How often the permutations have reached the observed distances.
struct Exceedances {
    std::vector<std::size_t> edges;
    std::size_t structure = 0;
    std::size_t strength = 0;

    void count(const Distances& permuted, const Distances& observed);
    void add(const Exceedances& other);
    void fields(auto& visit) { visit(edges, structure, strength); }
};

/// The two networks and their differences, not yet tested.
[[nodiscard]] NetworkPair estimate_separately(const RowTable& table, const Groups& groups, const NctOptions& options,
                                              GridSearch search);

[[nodiscard]] double permutation_p_value(std::size_t exceedances, const NctOptions& options);

/// The adjusted p-value of an edge that no permutation reaches, when the other edges show no difference.
[[nodiscard]] double least_lone_p_value(std::size_t variables, const NctOptions& options);

/// Fills in the tests of `pair` from the counts of all permutations.
void conclude_tests(NetworkPair& pair, const Distances& observed, const Exceedances& counts, const NctOptions& options);

/// Sets `differs` of each edge as the whole test would, and nothing else. P-values only rise with more permutations
/// and adjustments keep their order, so it stops once the decisions are the same whether none or all of the remaining
/// permutations reach the observed distances. Returns the number of permutations that took.
std::size_t decide_edges(NetworkPair& pair, const RowTable& table, const Groups& groups, const NctOptions& options);

}  // namespace mnm
