#pragma once

#include <memory>

#include "solver/gaussian/homotopy.hpp"
#include "solver/path.hpp"

namespace mnm {

/// The ridge path (alpha = 0) of a Gaussian response. Every lambda shifts the same matrix, so one Lanczos basis, grown
/// until the gradient vanishes, serves the whole path: O(m^2) per basis vector instead of O(m^3) per point.
[[nodiscard]] std::unique_ptr<Path> ridge_path(GramProblem problem, double total_weight);

}  // namespace mnm
