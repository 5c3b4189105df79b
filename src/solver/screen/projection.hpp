#pragma once

#include <span>
#include <vector>

#include "solver/design.hpp"

namespace mnm {

/// Residuals r_t written as  mean_t + sum_s factor_st * basis_s + e_t.
struct Projection {
    Index count = 0;
    std::vector<double> means;
    std::vector<float> factors;      ///< [s * count + t]
    std::vector<double> remainders;  ///< The weighted norm of e_t, rounded up.
};

/// A few residuals with weighted mean 0, to express others in.
class ResidualBasis {
public:
    explicit ResidualBasis(const Design& design);

    /// Adds a residual, centred, and returns it times the weights.
    const double* add(const double* residual);
    void remove(Index position);

    /// Weighted least squares with a slight ridge: any factors give a valid bound, and small ones do not magnify the
    /// scans' rounding when two residuals are nearly alike. O(n) per residual and member of the basis.
    [[nodiscard]] Projection project(std::span<const double> residuals) const;
    /// Which of some consecutive residuals of a path to add, so that the least room between a remainder and its bound
    /// becomes largest. That is seldom the `neediest` itself: one a little earlier also serves those before it.
    [[nodiscard]] Index best_addition(std::span<const double> residuals, const Projection& projection,
                                      std::span<const double> bounds, Index neediest) const;

private:
    const Design& design_;
    std::vector<double> weighted_;            ///< The weights, then w * basis_s for each s.
    std::vector<std::vector<double>> inner_;  ///< The lower triangle of the basis's weighted inner products.
};

}  // namespace mnm
