#include "methods/fit/inference/basis.hpp"

#include <algorithm>
#include <utility>

#include "solver/kernels/kernels.hpp"

namespace mnm {
namespace {

/// So many rows of a few dozen columns stay in the processor's cache.
constexpr Index cached_rows = 256;

Kernels::Columns columns_from(const Matrix& matrix, Index row = 0) {
    return {matrix.values.data() + row, matrix.columns, matrix.rows};
}

}  // namespace

double dot(std::span<const double> a, std::span<const double> b) {
    return kernels().dot(a.data(), b.data(), std::ssize(a));
}

void add_multiple(std::span<double> out, double factor, std::span<const double> column) {
    kernels().add_columns({column.data(), 1, std::ssize(out)}, &factor, std::ssize(out), out.data());
}

Matrix cross_products(const Matrix& a, const Matrix& b) {
    Matrix result(a.columns, b.columns);
    if (result.values.empty()) return result;
    if (result.values.size() == 1) {
        result.values[0] = dot(a[0], b[0]);
        return result;
    }
    const bool symmetric = &a == &b;
    for (Index row = 0; row < a.rows; row += cached_rows) {
        kernels().cross(columns_from(b, row), columns_from(a, row), std::min(cached_rows, a.rows - row),
                        result.values.data(), a.columns, symmetric);
    }
    for (Index j = 0; symmetric && j < a.columns; ++j) {
        for (Index l = 0; l < j; ++l) result[j][l] = result[l][j];
    }
    return result;
}

std::vector<double> times(const Matrix& a, std::span<const double> v) {
    std::vector<double> result(a.rows);
    kernels().add_columns(columns_from(a), v.data(), a.rows, result.data());
    return result;
}

int invert(Matrix& square) {
    const Index size = square.columns;
    std::vector<double> diagonal(size);
    for (Index j = 0; j < size; ++j) diagonal[j] = square[j][j];
    int rank = 0;
    for (Index j = 0; j < size; ++j) {  // Gauss-Jordan elimination in place.
        const double pivot = square[j][j];
        if (!(pivot > least_new_share * diagonal[j] && pivot > 0)) {
            for (Index l = 0; l < size; ++l) square[j][l] = square[l][j] = 0;
            continue;
        }
        ++rank;
        square[j][j] = 1;
        kernels().scale(1 / pivot, size, square[j].data());
        for (Index l = 0; l < size; ++l) {
            if (l != j) add_multiple(square[l], -std::exchange(square[l][j], 0.0), square[j]);
        }
    }
    return rank;
}

Basis::Basis(Matrix columns)
    : duals_(std::move(columns)), gram_(cross_products(duals_, duals_)), leverages_(duals_.rows) {
    Matrix inverse = gram_;
    rank_ = invert(inverse);
    // The duals replace the columns, a stretch of rows at a time.
    Matrix stretch(std::min(cached_rows, duals_.rows), duals_.columns);
    for (Index row = 0; row < duals_.rows; row += cached_rows) {
        const Index length = std::min(cached_rows, duals_.rows - row);
        for (Index j = 0; j < duals_.columns; ++j) {
            std::copy_n(&duals_[j][row], length, stretch[j].begin());
            std::fill_n(&duals_[j][row], length, 0.0);
        }
        for (Index j = 0; j < duals_.columns; ++j) {
            double* dual = &duals_[j][row];
            const double* column = stretch[j].data();
            kernels().add_columns(columns_from(stretch), inverse[j].data(), length, dual);
            for (Index i = 0; i < length; ++i) leverages_[row + i] += column[i] * dual[i];
        }
    }
}

std::vector<double> Basis::project_out(std::span<double> column) const {
    std::vector<double> coefficients(duals_.columns);
    if (rank_ == 0) return coefficients;
    kernels().cross({column.data(), 1, duals_.rows}, columns_from(duals_), duals_.rows, coefficients.data(), 0, false);
    std::vector<double> factors = times(gram_, coefficients);
    const double explained = dot(factors, coefficients);
    kernels().scale(-1, std::ssize(factors), factors.data());
    kernels().add_columns(columns_from(duals_), factors.data(), duals_.rows, column.data());
    if (dot(column, column) <= least_new_share * explained) std::fill(column.begin(), column.end(), 0.0);
    return coefficients;
}

}  // namespace mnm
