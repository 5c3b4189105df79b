#include "methods/test/matrix.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "methods/fit/inference/basis.hpp"
#include "solver/kernels/kernels.hpp"

namespace mnm::test {
namespace {

Kernels::Columns from_row(MatrixView matrix, Index row) {
    return {matrix.values.data() + row, static_cast<Index>(matrix.count()), static_cast<Index>(matrix.length)};
}

}  // namespace

Values cross_products(MatrixView a, MatrixView b, bool upper) {
    constexpr Index cached_rows = 512;
    Values products(a.count() * b.count());
    const auto length = static_cast<Index>(a.length);
    for (Index row = 0; row < length && !products.empty(); row += cached_rows) {
        kernels().cross(from_row(a, row), from_row(b, row), std::min(cached_rows, length - row), products.data(),
                        static_cast<Index>(b.count()), upper);
    }
    return products;
}

Values combination(MatrixView columns, std::span<const double> factors) {
    Values sum(columns.length);
    kernels().add_columns(from_row(columns, 0), factors.data(), std::ssize(sum), sum.data());
    return sum;
}

Values times(std::span<const double> a, std::span<const double> b) {
    Values product(a.size());
    kernels().multiply(a.data(), b.data(), nullptr, std::ssize(a), product.data());
    return product;
}

Matrix times(MatrixView columns, std::span<const double> factors) {
    Matrix products{columns.length, Values(columns.values.size())};
    for (std::size_t j = 0; j < columns.count(); ++j) {
        kernels().multiply(columns[j].data(), factors.data(), nullptr, std::ssize(factors), products[j].data());
    }
    return products;
}

Values reciprocals(Values values) {
    for (double& value : values) value = 1 / value;
    return values;
}

Values square_roots(Values values) {
    for (double& value : values) value = std::sqrt(value);
    return values;
}

Values rescaled(Values column, double squares) {
    const double present = dot(column, column);
    if (present > 0) kernels().scale(std::sqrt(squares / present), std::ssize(column), column.data());
    return column;
}

Matrix duals_of(Matrix columns) {
    mnm::Matrix plain;
    plain.rows = static_cast<Index>(columns.length);
    plain.columns = static_cast<Index>(columns.count());
    plain.values = std::move(columns.values);
    return {columns.length, Basis(std::move(plain)).duals().values};
}

Values without(MatrixView orthonormal, Values column) {
    const double before = dot(column, column);
    for (int pass = 0; pass < 2; ++pass) {  // The second removes what rounding left of the first.
        add_multiple(column, -1, combination(orthonormal, cross_products({column.size(), column}, orthonormal)));
    }
    if (dot(column, column) <= 1e-10 * before) std::fill(column.begin(), column.end(), 0.0);
    return column;
}

bool extend(Matrix& orthonormal, Values column) {
    column = rescaled(without(orthonormal, std::move(column)), 1);
    if (dot(column, column) == 0) return false;
    orthonormal.add(column);
    return true;
}

}  // namespace mnm::test
