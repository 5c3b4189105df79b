#pragma once

#include <span>
#include <vector>

#include "solver/design.hpp"

namespace mnm {

/// Columns X = Q R by Gram-Schmidt, for least squares. Adding to, or projecting on, k columns of n numbers costs 2 n k
/// multiplications.
class Basis {
public:
    explicit Basis(Index length) : length_(length) {}

    /// Adds the column unless it is a combination of those so far, and says whether it did.
    bool add(std::vector<double> column);
    /// Leaves the part of the column that is orthogonal to X, or zeros if that is only rounding.
    void project_out(std::vector<double>& column) const;
    /// The least-squares coefficients of X.
    [[nodiscard]] std::vector<double> regress(const std::vector<double>& response) const;
    /// Column j of X (X'X)^-1: its product with a response is coefficient j.
    [[nodiscard]] std::vector<double> dual(Index j) const;
    /// The diagonal of Q Q'.
    [[nodiscard]] std::vector<double> leverages() const;

    [[nodiscard]] Index size() const { return std::ssize(triangle_); }

private:
    [[nodiscard]] std::vector<double> coordinates(const std::vector<double>& column) const;
    /// Subtracts the projection, and returns its coordinates.
    std::vector<double> subtract(std::vector<double>& column) const;

    Index length_;
    std::vector<double> orthonormal_;
    std::vector<std::vector<double>> triangle_;  ///< R, by columns.
};

[[nodiscard]] double dot(std::span<const double> a, std::span<const double> b);
/// out += factor * column.
void add_multiple(std::span<double> out, double factor, std::span<const double> column);

}  // namespace mnm
