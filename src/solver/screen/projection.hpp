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

/// The scanned residuals, centred, as a basis in which to express other residuals (step 2 in screen.hpp).
class ResidualBasis {
public:
    explicit ResidualBasis(const Design& design);

    /// Adds a residual, centred, and returns it times the weights.
    const double* add(const double* residual);
    void remove(Index position);

    /// Weighted least squares with a slight ridge: any factors give a valid bound, and small ones do not magnify the
    /// scans' rounding when two residuals are nearly alike. O(n) per residual and member of the basis.
    [[nodiscard]] Projection project(std::span<const double> residuals) const;
    /// Chooses the residual to scan next so as to maximise the smallest gap between a remainder and its bound. `worst`
    /// has the largest remainder for its bound; a slightly earlier residual is often better, as it serves more points.
    [[nodiscard]] Index best_addition(std::span<const double> residuals, const Projection& projection,
                                      std::span<const double> bounds, Index worst) const;

private:
    const Design& design_;
    std::vector<double> weighted_;            ///< The weights, then w * basis_s for each s.
    std::vector<std::vector<double>> inner_;  ///< The lower triangle of the basis's weighted inner products.
};

}  // namespace mnm
