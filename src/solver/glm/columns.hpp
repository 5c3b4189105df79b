#pragma once

#include <memory>
#include <span>

#include "solver/glm/likelihood.hpp"

namespace mnm {

/// A coefficient that Newton's method moves: of one column, in one linear predictor.
struct Direction {
    int column = 0;
    int predictor = 0;
};

/// The standardised columns of a working set, numbered as they are added. Column 0 is the intercept's.
class GlmColumns {
public:
    virtual ~GlmColumns() = default;

    /// A constant term, whose sd is 0, gets no column.
    virtual TermScale add(Term term) = 0;
    /// Writes the linear predictors that the coefficients `x` of these directions give.
    virtual void predict(std::span<const Direction> directions, std::span<const double> x, double* eta) const = 0;
    /// For each direction, the dot product of its column with its predictor's scores.
    [[nodiscard]] virtual std::vector<double> gradients(std::span<const Direction> directions,
                                                        const double* scores) const = 0;

    /// Takes the rows' weights in the Hessian from the likelihood's present fit. For columns u and v in one predictor
    /// the Hessian is sum_i w_i var_i u_i v_i, and for categories a != b it is -sum_i w_i mean_ia mean_ib u_i v_i.
    virtual void set_curvature(const Likelihood& likelihood) = 0;
    /// Writes the Hessian's rows and columns from direction `first` on.
    virtual void hessian(std::span<const Direction> directions, Index first, double* matrix, Index stride) = 0;
    /// How many Newton steps on this many directions cost as much as their Hessian and its Cholesky factor.
    [[nodiscard]] virtual double steps_per_hessian(double directions) const = 0;
};

/// Stores every value. A Hessian of k directions costs n k^2 / 2 multiplications.
[[nodiscard]] std::unique_ptr<GlmColumns> dense_columns(const Design& design, int predictors);

/// The memory of sparse columns grows with the square of the predictors.
inline constexpr int most_sparse_predictors = 12;

/// Stores the non-zero values only, and works on all predictors of a row at once. That is many times quicker for a
/// multinomial response on indicators.
[[nodiscard]] std::unique_ptr<GlmColumns> sparse_columns(const Design& design, int predictors);

}  // namespace mnm
