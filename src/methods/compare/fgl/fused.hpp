#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "methods/compare/glasso/glasso.hpp"

namespace mnm {

/// The fused graphical lasso of two groups (Danaher, Wang and Witten 2014) minimises
///     sum_k w_k (tr(S_k K_k) - log det K_k) + lambda1 sum_k sum_{i != j} |K_k,ij| + lambda2 sum_ij |K_1,ij - K_2,ij|.
struct FusedProblem {
    std::array<Square, 2> correlations;
    std::array<double, 2> weights{1, 1};
    bool penalize_diagonal = false;  ///< Whether the lambda1 sum includes i = j.
};

/// A solution, which is also the start for the next one.
struct FusedFit {
    std::array<GaussianModel, 2> models;  ///< Empty before the first solution.
    double lambda1 = 0;
    double lambda2 = 0;
    bool converged = true;
};

/// Moves `fit` to the solution at other penalties, until no entry of a W changes by more than `tolerance` residual
/// variances. Zeros and fused entries are exact.
///
/// As in the graphical lasso, this is block coordinate ascent on the dual, one variable at a time but in both groups
/// at once. With the rest of W fixed, the variable's row k of K and its diagonal entry c minimise
///     sum_groups w (c s_jj - log c + k'Wk / c + 2 s'k)  +  their penalties,
/// found by coordinate descent on pairs of entries, each in closed form. A pass costs O(p) for each edge. It reaches
/// the optimum of the usual ADMM without its two eigendecompositions an iteration.
void solve_fused(const FusedProblem& problem, double lambda1, double lambda2, double tolerance, FusedFit& fit);

/// The least lambda2, up to 1, at which the two precision matrices are equal. They then are the graphical lasso of
/// the pooled correlations, so its optimality conditions give that lambda2 without a search.
[[nodiscard]] double fusing_penalty(const FusedProblem& problem, double lambda1);

}  // namespace mnm
