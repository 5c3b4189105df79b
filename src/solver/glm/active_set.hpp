#pragma once

#include <span>
#include <vector>

#include "solver/glm/curvature.hpp"

namespace mnm {

/// The penalty on one coefficient x: lasso |x| + ridge x^2 / 2.
struct Shrinkage {
    double lasso = 0;
    double ridge = 0;
};

/// One Newton step: minimises -g'd + d'(H + damping I)d / 2 + penalty(x + d) exactly.
///
/// It solves for the non-zero coefficients with their signs held, stops where one reaches zero and drops it, and then
/// adds the worst violator. The Cholesky factor of the non-zero ones is kept from step to step and updated in O(k^2)
/// for each change, which Eigen cannot do. The tiny damping makes rank decisions unnecessary: along a direction in the
/// null space of H, the step is zero if the penalty is flat, and otherwise so long that a coefficient reaches zero.
class ActiveSet {
public:
    /// A gradient has to pass its bound by `tolerance` to enter, so a duplicate of a non-zero column stays out.
    ActiveSet(double damping, double tolerance) : damping_(damping), tolerance_(tolerance) {}

    /// To be called when H or a ridge penalty has changed.
    void forget() { *this = {damping_, tolerance_}; }
    /// Moves `x` to the minimum. Of equal violators the first enters.
    void minimise(const Curvature& hessian, std::span<const double> gradient, std::span<const Shrinkage> penalty,
                  std::vector<double>& x);
    /// g' H^-1 g over the latest minimum's non-zero coefficients: twice the loss that lifting their penalty would save.
    [[nodiscard]] double decrement(std::span<const double> gradient) const;

private:
    void add(const Curvature& hessian, Index coefficient, double ridge);
    void remove(Index place);
    void solve_lower(std::vector<double>& values) const;
    void solve_upper(std::vector<double>& values) const;
    bool step(const Curvature& hessian, std::span<const Shrinkage> penalty, std::vector<double>& x);
    [[nodiscard]] Index worst_violator(std::span<const Shrinkage> penalty) const;

    double damping_;
    double tolerance_;
    std::vector<Index> members_;
    std::vector<std::vector<double>> factor_;  ///< Lower triangle, by rows, in the order of `members_`.
    std::vector<char> is_member_;
    std::vector<double> signs_;
    std::vector<double> pull_;  ///< Minus the derivative of all but the lasso penalty.
};

}  // namespace mnm
