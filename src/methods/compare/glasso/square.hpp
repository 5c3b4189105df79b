#pragma once

#include <cstddef>
#include <optional>
#include <vector>

namespace mnm {

/// A square matrix over the variables, row by row: correlations, a precision matrix or a network.
struct Square {
    std::size_t size = 0;
    std::vector<double> values;

    Square() = default;
    explicit Square(std::size_t variables) : size(variables), values(variables * variables) {}

    double& operator()(std::size_t row, std::size_t column) { return values[row * size + column]; }
    double operator()(std::size_t row, std::size_t column) const { return values[row * size + column]; }
    [[nodiscard]] double* row(std::size_t index) { return values.data() + index * size; }
    [[nodiscard]] const double* row(std::size_t index) const { return values.data() + index * size; }
    void fields(auto& visit) { visit(size, values); }
};

/// The partial correlations -K_ij / sqrt(K_ii K_jj) of a precision matrix K, with a zero diagonal.
[[nodiscard]] Square network_of(const Square& precision);

[[nodiscard]] Square identity(std::size_t size);

/// The largest absolute value off the diagonal.
[[nodiscard]] double largest_off_diagonal(const Square& matrix);

/// Replaces a symmetric matrix by its inverse and returns the log of its former determinant; or nothing, and leaves
/// rubbish, if it is not positive definite. O(p^3).
[[nodiscard]] std::optional<double> invert(Square& matrix);

/// tr(SK) - log det K, which is -2 / n times the Gaussian log-likelihood up to a constant; infinite unless K is
/// positive definite. The elimination skips zeros, so a sparse K is cheap. `scratch` saves an allocation.
[[nodiscard]] double gaussian_loss(const Square& correlation, const Square& precision, Square& scratch);

}  // namespace mnm
