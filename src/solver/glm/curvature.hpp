#pragma once

#include <span>
#include <vector>

#include "solver/glm/likelihood.hpp"

namespace mnm {

/// A coefficient that Newton's method moves: of one standardised column, in one linear predictor.
struct Direction {
    const double* column = nullptr;
    int predictor = 0;
};

/// The Hessian of the loss at one fit, which stays in use while the fit moves on.
///
/// For columns u and v in one predictor it is sum_i w_i var_i u_i v_i, and for categories a != b it is
/// -sum_i w_i mean_ia mean_ib u_i v_i. Later directions get the same factors, so the matrix stays positive
/// semi-definite and duplicates stay duplicates. k directions cost n k^2 / 2 multiplications, in blocks of rows that
/// stay in the cache.
class Curvature {
public:
    explicit Curvature(const Design& design) : rows_(design.rows), weights_(design.weights.data()) {}

    /// Moves to the likelihood's present fit, without any direction.
    void reset(const Likelihood& likelihood);
    /// Takes in the directions after the first `size()`.
    void extend(std::span<const Direction> directions);
    /// Keeps only these directions (ascending), of those that it has.
    void keep(std::span<const Index> places);

    [[nodiscard]] Index size() const { return size_; }
    [[nodiscard]] const double* row(Index index) const { return matrix_.data() + index * capacity_; }

private:
    void set_entries(std::span<const Direction> directions, std::span<const Index> left, std::span<const Index> right);

    Index rows_;
    const double* weights_;
    int predictors_ = 1;
    Index size_ = 0;
    Index capacity_ = 0;
    std::vector<double> variances_;
    std::vector<double> means_;  ///< Of several predictors only.
    std::vector<double> matrix_;
};

}  // namespace mnm
