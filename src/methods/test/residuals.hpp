#pragma once

#include <span>
#include <vector>

#include "methods/test/result.hpp"
#include "methods/test/sample.hpp"

namespace mnm::test {

/// The nodewise regressions, with what a moderator does to the nodes' means and sds taken out. Every column carries the
/// roots of the rows' weights.
///
/// Without lags, responses and predictors are the same nodes, and all columns have unit variance. With lags, the
/// predictors are the nodes at each lag in turn, and their residuals are scaled so that the mean product with a
/// response is its slope.
struct Residuals {
    std::vector<int> responses;
    std::vector<int> predictors;
    Matrix errors;  ///< Per response: its residual, which for a binary node is that of a logistic regression.
    Matrix unique;  ///< Per predictor: what the other predictors leave of it, by least squares.
    /// A binary node cannot be standardised, and tells less about its edges where one answer is rare. Dividing its
    /// influences by its sd at the row's value of the moderator keeps the test from losing power. These are the
    /// factors, per node; empty with lags, or if no node is binary.
    Matrix balance;
    Matrix outcomes;  ///< With lags, the standardised responses.
    Matrix removed;   ///< Orthonormal: the constant, the adjusters, the moderator, and its curves and products.
    std::vector<bool> rescaled;  ///< Per predictor: whether it was divided by its sd, before or by `balance`.
    int closest = 0;             ///< As in `ModeratorTest`.
    double correlation = 0;
};

/// A Gaussian node whose sd depends on the moderator is divided by it. With `Shuffle::within`, each cluster has its own
/// effects of the moderator on the means. Throws an InputError if a node is a combination of the others. For k
/// predictors it takes O(n k^2), and as much again for each binary node.
[[nodiscard]] Residuals find_residuals(const Sample& sample, int moderator, Shuffle shuffle);

/// Each row's weighted influence on an edge. With lags, that is the response's error times the predictor's residual.
/// Without, it is the mean of that product in the regressions of i and of j, each less its part along the response's
/// own residual. For Gaussian nodes with residuals R and partial correlation r, this is
///     R_i R_j + r (R_i^2 + R_j^2) / 2,
/// whose mean does not move if a variable is rescaled.
void edge_influence(MatrixView errors, MatrixView unique, bool directed, std::size_t i, std::size_t j,
                    std::span<double> influence);

/// The edge from predictor j to response i in all rows together.
[[nodiscard]] double pooled_strength(const Sample& sample, const Residuals& residuals, std::size_t i, std::size_t j);

}  // namespace mnm::test
