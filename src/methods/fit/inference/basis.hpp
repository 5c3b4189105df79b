#pragma once

#include <span>
#include <vector>

#include "solver/design.hpp"

namespace mnm {

/// Numbers in columns of one length, one column after another.
struct Matrix {
    Matrix() = default;
    Matrix(Index length, Index count) : rows(length), columns(count), values(length * count) {}

    [[nodiscard]] std::span<double> operator[](Index j) { return std::span(values).subspan(j * rows, rows); }
    [[nodiscard]] std::span<const double> operator[](Index j) const {
        return std::span(values).subspan(j * rows, rows);
    }

    Index rows = 0;
    Index columns = 0;
    std::vector<double> values;
};

[[nodiscard]] double dot(std::span<const double> a, std::span<const double> b);
/// out += factor * column.
void add_multiple(std::span<double> out, double factor, std::span<const double> column);
/// A'B.
[[nodiscard]] Matrix cross_products(const Matrix& a, const Matrix& b);
/// A v.
[[nodiscard]] std::vector<double> times(const Matrix& a, std::span<const double> v);

/// Inverts a matrix of cross-products or variances, and returns its rank. A column that is a combination of earlier
/// ones becomes zero, as does its row.
int invert(Matrix& square);

/// Least squares on the columns X, by the normal equations. For k columns of n numbers it takes 3 n k^2 operations to
/// set up, and 4 n k to project.
class Basis {
public:
    Basis() = default;
    explicit Basis(Matrix columns);

    /// X (X'X)^-1: the product of column j with a response is coefficient j. That column is zero if column j of X is a
    /// combination of earlier ones.
    [[nodiscard]] const Matrix& duals() const { return duals_; }
    [[nodiscard]] const Matrix& gram() const { return gram_; }
    /// The diagonal of the hat matrix.
    [[nodiscard]] const std::vector<double>& leverages() const { return leverages_; }
    [[nodiscard]] int rank() const { return rank_; }

    /// Leaves the part of the column that is orthogonal to X, or zeros if that is only rounding. Returns the
    /// coefficients of X.
    std::vector<double> project_out(std::span<double> column) const;

private:
    Matrix duals_;
    Matrix gram_;
    std::vector<double> leverages_;
    int rank_ = 0;
};

/// The share of a column's sum of squares that has to be new for it to count.
inline constexpr double least_new_share = 1e-10;

}  // namespace mnm
