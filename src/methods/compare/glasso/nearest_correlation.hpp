#pragma once

#include "methods/compare/glasso/square.hpp"

namespace mnm {

/// Eigenvalues below this share of the largest count as zero.
inline constexpr double negligible_eigenvalue = 1e-6;

/// The nearest positive definite correlation matrix, by alternating projections with Dykstra's correction (Higham
/// 2002) and the tolerances of R's Matrix::nearPD. A matrix without a negligible eigenvalue is its own nearest.
[[nodiscard]] Square nearest_correlation(const Square& matrix);

}  // namespace mnm
