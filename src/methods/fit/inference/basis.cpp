#include "methods/fit/inference/basis.hpp"

#include <algorithm>
#include <utility>

namespace mnm {

Basis::Basis(Strips columns)
    : columns_(std::move(columns)),
      inverse_(cross_products(columns_)),
      rank_(invert(inverse_.values, inverse_.columns).rank) {}

Matrix Basis::duals(std::span<const Index> places) const {
    Matrix factors(inverse_.rows, 0);
    for (const Index place : places) factors.add(inverse_[place]);
    return product(columns_, factors);
}

Matrix Basis::project_out(std::span<double> others) const {
    const Matrix along = cross_products(columns_, MatrixView(columns_.rows, others));
    Matrix result = product(inverse_, along);
    if (rank_ == 0) return result;
    add_product(others, columns_, negated(result));
    for (Index j = 0; j < result.columns; ++j) {
        const std::span<double> left = others.subspan(j * columns_.rows, columns_.rows);
        if (dot(left, left) <= least_new_share * dot(along[j], result[j])) std::ranges::fill(left, 0.0);
    }
    return result;
}

}  // namespace mnm
