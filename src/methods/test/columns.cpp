#include "methods/test/columns.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/kernels/kernels.hpp"

namespace mnm::test {

Values times(std::span<const double> a, std::span<const double> b) {
    Values product(a.size());
    kernels().multiply(a.data(), b.data(), nullptr, std::ssize(a), product.data());
    return product;
}

Matrix times(MatrixView columns, std::span<const double> factors) {
    Matrix products(columns.rows, columns.columns);
    for (Index j = 0; j < columns.columns; ++j) {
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

Values without(MatrixView orthonormal, Values column) {
    const double before = dot(column, column);
    for (int pass = 0; pass < 2; ++pass) {  // The second removes what rounding left of the first.
        add_multiple(column, -1, combination(orthonormal, cross_products(orthonormal, as_column(column)).values));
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
