#pragma once

#include <functional>
#include <span>
#include <utility>
#include <vector>

#include "solver/design.hpp"

namespace mnm {

/// Columns of one length, one after another, that belong to someone else.
struct MatrixView {
    MatrixView(Index length, Index count, const double* first)
        : rows(length), columns(count), values(first, length * count) {}
    MatrixView(Index length, std::span<const double> numbers)
        : MatrixView(length, length > 0 ? std::ssize(numbers) / length : 0, numbers.data()) {}

    [[nodiscard]] std::span<const double> operator[](Index j) const { return values.subspan(j * rows, rows); }
    [[nodiscard]] MatrixView some(Index first, Index count) const {
        return {rows, count, values.data() + first * rows};
    }

    Index rows;
    Index columns;
    std::span<const double> values;
};

[[nodiscard]] inline MatrixView as_column(std::span<const double> values) {
    return {std::ssize(values), 1, values.data()};
}

struct Matrix {
    Matrix() = default;
    Matrix(Index length, Index count) : rows(length), columns(count), values(length * count) {}
    explicit Matrix(MatrixView view)
        : rows(view.rows), columns(view.columns), values(view.values.begin(), view.values.end()) {}

    operator MatrixView() const { return {rows, columns, values.data()}; }
    [[nodiscard]] std::span<double> operator[](Index j) { return std::span(values).subspan(j * rows, rows); }
    [[nodiscard]] std::span<const double> operator[](Index j) const {
        return std::span(values).subspan(j * rows, rows);
    }
    void add(std::span<const double> column) {
        values.insert(values.end(), column.begin(), column.end());
        ++columns;
    }

    Index rows = 0;
    Index columns = 0;
    std::vector<double> values;
};

/// A factor of a matrix product, which works on a strip of rows at a time. Its numbers are either stored elsewhere, or
/// computed when their strip is due: that takes no memory, and less time than fetching them from beyond the cache.
struct Strips {
    using Write = std::function<void(Index column, Index first_row, std::span<double> out)>;

    Strips() = default;
    Strips(MatrixView view) : rows(view.rows), columns(view.columns), stored(view.values.data()) {}
    Strips(const Matrix& matrix) : rows(matrix.rows), columns(matrix.columns), stored(matrix.values.data()) {}
    Strips(Index length, Index count, Write compute) : rows(length), columns(count), write(std::move(compute)) {}

    Index rows = 0;
    Index columns = 0;
    const double* stored = nullptr;
    Write write;
};

[[nodiscard]] double dot(std::span<const double> a, std::span<const double> b);
/// out += factor * column.
void add_multiple(std::span<double> out, double factor, std::span<const double> column);
/// A v.
[[nodiscard]] std::vector<double> combination(MatrixView a, std::span<const double> v);
/// out += A B.
void add_product(std::span<double> out, const Strips& a, MatrixView b);
/// A B.
[[nodiscard]] Matrix product(const Strips& a, MatrixView b);
[[nodiscard]] Matrix negated(Matrix matrix);
/// sums += A'B.
void add_cross_products(Matrix& sums, const Strips& a, const Strips& b);
/// A'B.
[[nodiscard]] Matrix cross_products(const Strips& a, const Strips& b);
/// A'A.
[[nodiscard]] Matrix cross_products(const Strips& a);
/// The diagonal of A S A', for a symmetric S.
[[nodiscard]] std::vector<double> row_forms(const Strips& a, const Matrix& symmetric);

/// The share of a column's sum of squares that has to be new for it to count.
inline constexpr double least_new_share = 1e-10;

struct Inversion {
    int rank = 0;
    double log_determinant = 0;  ///< Of the columns that count, before the inversion.
};

/// Inverts a matrix of cross-products or variances in O(size^3). A column that is a combination of earlier ones, but
/// for `least_share`, becomes zero, as does its row.
Inversion invert(std::span<double> square, Index size, double least_share = least_new_share);

}  // namespace mnm
