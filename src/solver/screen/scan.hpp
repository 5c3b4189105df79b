#pragma once

#include <vector>

#include "solver/kernels/buffer.hpp"
#include "solver/screen/term_grid.hpp"

namespace mnm {

/// Approximate gradients of all candidates at one residual; screen.hpp describes their use.
///
/// The entry of x_a x_b is the dot product of w r x_a with x_b, both rounded to integers of norm N = 32000 per chunk of
/// L rows. Rounding moves either by at most sqrt(L) / 2, so by Cauchy-Schwarz the dot product is off by at most about
/// sqrt(L) / N times the product of the two norms: 0.14% of the residual's sd for a typical term. That x_a was
/// rounded before adds half its unit times the norm of w r. Integer sums are exact, and a processor does twice as many
/// of them as in single precision.
struct Scan {
    Buffer<float> gradients;  ///< Per entry of the grid, on the scale of lambda.
    /// Per row of the grid. An entry is off by at most this, times its column's norm, times its factor.
    std::vector<float> errors;
    /// Per row of the grid, the further error of an entry stored as 0, which may have been left out as small.
    std::vector<float> omitted;
};

/// `weighted` is w * r for a residual r with weighted mean 0. With `products` false, their entries stay 0.
[[nodiscard]] Scan scan(const Design& design, const TermGrid& grid, const double* weighted, bool products = true);

[[nodiscard]] inline const float* column_norms(const Design& design, const TermGrid& grid) {
    return design.rounded_units.data() + design.rounded_units.size() - grid.width;
}

}  // namespace mnm
