#pragma once

#include <span>
#include <vector>

#include "methods/fit/inference/matrix.hpp"

namespace mnm::test {

using Values = std::vector<double>;

/// Element by element.
[[nodiscard]] Values times(std::span<const double> a, std::span<const double> b);
/// Each column times `factors`, element by element.
[[nodiscard]] Matrix times(MatrixView columns, std::span<const double> factors);
[[nodiscard]] Values reciprocals(Values values);
[[nodiscard]] Values square_roots(Values values);
/// The column at this sum of squares, unless it is zero.
[[nodiscard]] Values rescaled(Values column, double squares);

/// Leaves the part of the column that is orthogonal to the orthonormal columns, or zeros if that is only rounding.
[[nodiscard]] Values without(MatrixView orthonormal, Values column);
/// Adds that part to the orthonormal columns unless it is zero, and says whether it did.
bool extend(Matrix& orthonormal, Values column);

}  // namespace mnm::test
