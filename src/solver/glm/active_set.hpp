#pragma once

#include <span>
#include <vector>

#include "solver/design.hpp"
#include "solver/kernels/buffer.hpp"

namespace mnm {

/// The leading rows and columns of a square matrix that has room to grow.
class GrowingMatrix {
public:
    [[nodiscard]] Index stride() const { return capacity_; }
    [[nodiscard]] double* row(Index index) { return values_.data() + index * capacity_; }
    [[nodiscard]] const double* row(Index index) const { return values_.data() + index * capacity_; }
    /// Makes room for `size` rows and columns, and keeps the first `kept`.
    void reserve(Index size, Index kept);

private:
    Index capacity_ = 0;
    Buffer<double> values_;
};

/// The penalty on one coefficient x: lasso |x| + ridge x^2 / 2.
struct Shrinkage {
    double lasso = 0;
    double ridge = 0;
};

/// One Newton step: minimises -g'd + d'(H + damping I)d / 2 + penalty(x + d) exactly.
///
/// It solves for the non-zero coefficients with their signs held, stops where one reaches zero and drops it, and then
/// adds the violators. The Cholesky factor of the non-zero ones is kept from step to step and updated in O(k^2)
/// for each change, which Eigen cannot do. The tiny damping makes rank decisions unnecessary: along a direction in the
/// null space of H, the step is zero if the penalty is flat, and otherwise so long that a coefficient reaches zero.
class ActiveSet {
public:
    /// A gradient has to pass its bound by `tolerance` to enter, so a duplicate of a non-zero column stays out.
    ActiveSet(double damping, double tolerance) : damping_(damping), tolerance_(tolerance) {}

    /// To be called when H or a ridge penalty has changed.
    void forget() { members_.clear(); }
    /// Moves `x` to the minimum. Of equal violators the first enters.
    void minimise(const GrowingMatrix& hessian, std::span<const double> gradient, std::span<const Shrinkage> penalty,
                  std::vector<double>& x);
    /// g - H d at the latest minimum.
    [[nodiscard]] std::span<const double> slopes() const { return slopes_; }
    /// g' H^-1 g over the latest minimum's non-zero coefficients: twice the loss that lifting their penalty would save.
    [[nodiscard]] double decrement(std::span<const double> gradient) const;

private:
    static constexpr Index add_block = 8;
    static constexpr Index solve_block = 8;

    void add(const GrowingMatrix& hessian, std::span<const Index> coefficients, std::span<const Shrinkage> penalty,
             Index required);
    void solve_lower_block(double* rows, Index count) const;
    void remove(Index place);
    void solve_lower(double* values, Index from) const;
    void solve_upper(double* values) const;
    bool step(std::span<const Shrinkage> penalty, std::vector<double>& x);

    double damping_;
    double tolerance_;
    std::vector<Index> members_;
    GrowingMatrix factor_;  ///< Lower triangle, in the order of `members_`.
    std::vector<double> signs_;
    std::vector<double> slopes_;
    std::vector<double> descent_;  ///< Minus the objective's derivative in each member, with the signs held.
};

}  // namespace mnm
