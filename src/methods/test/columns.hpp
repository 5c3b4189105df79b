#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace mnm::test {

using Values = std::vector<double>;

/// Columns of equal length, one after another, that belong to someone else.
struct MatrixView {
    std::size_t length = 1;
    std::span<const double> values;

    [[nodiscard]] std::size_t count() const { return values.size() / length; }
    [[nodiscard]] std::span<const double> operator[](std::size_t column) const {
        return values.subspan(column * length, length);
    }
};

struct Matrix {
    std::size_t length = 1;
    Values values;

    operator MatrixView() const { return {length, values}; }
    [[nodiscard]] std::size_t count() const { return values.size() / length; }
    [[nodiscard]] std::span<double> operator[](std::size_t column) { return {&values[column * length], length}; }
    [[nodiscard]] std::span<const double> operator[](std::size_t column) const { return MatrixView(*this)[column]; }
    void add(std::span<const double> column) { values.insert(values.end(), column.begin(), column.end()); }
};

/// Element i * b.count() + j is the product of column i of a and column j of b. With `upper`, only for j >= i.
[[nodiscard]] Values cross_products(MatrixView a, MatrixView b, bool upper = false);
/// The sum of the columns, each times its factor.
[[nodiscard]] Values combination(MatrixView columns, std::span<const double> factors);
/// Element by element.
[[nodiscard]] Values times(std::span<const double> a, std::span<const double> b);
/// Each column times `factors`, element by element.
[[nodiscard]] Matrix times(MatrixView columns, std::span<const double> factors);
[[nodiscard]] Values reciprocals(Values values);
[[nodiscard]] Values square_roots(Values values);
/// The column at this sum of squares, unless it is zero.
[[nodiscard]] Values rescaled(Values column, double squares);

/// X (X'X)^-1. Column j is what the others leave of column j, scaled so that its product with a response is the
/// coefficient. It is zero if column j is a combination of earlier ones.
[[nodiscard]] Matrix duals_of(Matrix columns);

/// Leaves the part of the column that is orthogonal to the orthonormal columns, or zeros if that is only rounding.
[[nodiscard]] Values without(MatrixView orthonormal, Values column);
/// Adds that part to the orthonormal columns unless it is zero, and says whether it did.
bool extend(Matrix& orthonormal, Values column);

}  // namespace mnm::test
