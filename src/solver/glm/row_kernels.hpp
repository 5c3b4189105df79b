#pragma once

#include "solver/design.hpp"

namespace mnm {

/// Exponentials and logarithms of whole columns, accurate to a few units in the last place. They are polynomials
/// without branches, which the compiler turns into vector code; the C library's take several times as long.
struct RowKernels {
    /// Arguments count as at most 300 in size, so that sums and products of the results stay finite.
    void (*exp)(const double* in, Index length, double* out);
    /// Of positive, normal numbers.
    void (*log)(const double* in, Index length, double* out);
    /// mean = 1 / (1 + exp(-eta)) and loss = log(1 + exp(eta)) - y eta.
    void (*logistic)(const double* eta, const double* y, Index length, double* mean, double* loss);
};

/// For the same instruction set as `kernels()`.
[[nodiscard]] const RowKernels& row_kernels();

}  // namespace mnm
