#pragma once

#include <array>
#include <cstddef>

#include "methods/compare/comparison.hpp"
#include "methods/compare/glasso/penalty_grid.hpp"
#include "methods/compare/groups.hpp"
#include "methods/compare/nct/row_table.hpp"

namespace mnm {

/// The fused graphical lasso at its chosen penalties.
struct TunedFgl {
    std::array<Square, 2> precisions;  ///< Entries below 1e-5 in size are set to zero, here and for every criterion.
    std::array<double, 2> lambdas{};
    std::array<int, 2> steps{};  ///< The best step of each tuned penalty's grid, before refinement.
    double criterion = 0;        ///< sum_k n_k (tr(S_k K_k) - log det K_k) plus a cost for each edge in each group.
    bool converged = true;
};

/// Chooses the penalties that `options` leaves open one after the other (Costantini et al. 2019):
///  1. lambda1, from the grid below the smaller of the groups' largest correlations, with lambda2 held at a hundredth
///     of what would fuse the groups at the smallest lambda1;
///  2. lambda2, from the grid below what fuses the groups at the chosen lambda1.
/// Each winner is refined between its neighbours on the grid. A bounded search ends the first grid once the
/// unpenalised deviance plus the cost of the firm edges exceeds the best criterion.
[[nodiscard]] TunedFgl tune_fgl(const std::array<Square, 2>& correlations, std::array<std::size_t, 2> rows,
                                const FglOptions& options, GridSearch search);

/// The two networks, with every pair flagged whose partial correlations differ.
[[nodiscard]] NetworkPair estimate_jointly(const RowTable& table, const Groups& groups, const FglOptions& options,
                                           GridSearch search);

}  // namespace mnm
