#pragma once

#include <span>
#include <vector>

#include "methods/fit/inference/matrix.hpp"

namespace mnm {

/// Least squares on the columns X, which it does not copy, by the normal equations. For k columns of n numbers it takes
/// n k^2 operations to set up, 4 n k to project a column and 2 n k for a dual. Several at once are much quicker than
/// one by one.
class Basis {
public:
    Basis() = default;
    explicit Basis(Strips columns);
    explicit Basis(Matrix&&) = delete;

    [[nodiscard]] int rank() const { return rank_; }
    [[nodiscard]] const Matrix& inverse() const { return inverse_; }  ///< Of X'X.
    /// X (X'X)^-1: the product of column j with a response is coefficient j. That column is zero if column j of X is a
    /// combination of earlier ones.
    [[nodiscard]] Matrix duals() const { return product(columns_, inverse_); }
    /// Only these columns of it.
    [[nodiscard]] Matrix duals(std::span<const Index> places) const;
    /// The diagonal of the hat matrix.
    [[nodiscard]] std::vector<double> leverages() const { return row_forms(columns_, inverse_); }

    /// Leaves of one or more columns the part that is orthogonal to X, or zeros if that is only rounding. Returns their
    /// coefficients.
    Matrix project_out(std::span<double> others) const;

private:
    Strips columns_;
    Matrix inverse_;
    int rank_ = 0;
};

}  // namespace mnm
