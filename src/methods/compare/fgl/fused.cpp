#include "methods/compare/fgl/fused.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>

namespace mnm {
namespace {

using Both = std::array<double, 2>;

constexpr int max_fused_sweeps = 5000;
constexpr int max_column_passes = 1000;
/// A column is solved until a pass moves it by this share of the first: the other columns are about to change anyway.
constexpr double column_reduction = 0.03;

double soft_threshold_by(double value, double threshold) {
    return std::copysign(std::max(std::abs(value) - threshold, 0.0), value);
}

/// Minimises  sum_k (curvature_k x_k^2 / 2 - pull_k x_k + lambda1 |x_k|) + lambda2 |x_1 - x_2|.
Both fused_entries(Both curvature, Both pull, double lambda1, double lambda2) {
    for (const double order : {1.0, -1.0}) {
        const double first = soft_threshold_by(pull[0] - order * lambda2, lambda1);
        const double second = soft_threshold_by(pull[1] + order * lambda2, lambda1);
        if (order * (first * curvature[1] - second * curvature[0]) > 0) {
            return {first / curvature[0], second / curvature[1]};
        }
    }
    const double shared = soft_threshold_by(pull[0] + pull[1], 2 * lambda1) / (curvature[0] + curvature[1]);
    return {shared, shared};
}

/// Minimises  sum_k (linear_k c_k - weight_k log c_k + inverse_k / c_k) + lambda2 |c_1 - c_2|  over positive c.
Both fused_diagonals(Both linear, Both weight, Both inverse, double lambda2) {
    const auto root = [](double a, double w, double q) {
        return a > 0 ? (w + std::sqrt(w * w + 4 * a * q)) / (2 * a) : std::numeric_limits<double>::infinity();
    };
    const double shared = root(linear[0] + linear[1], weight[0] + weight[1], inverse[0] + inverse[1]);
    const double gradient = linear[0] - (weight[0] + inverse[0] / shared) / shared;
    if (std::abs(gradient) <= lambda2) return {shared, shared};
    const double push = std::copysign(lambda2, gradient);
    return {root(linear[0] - push, weight[0], inverse[0]), root(linear[1] + push, weight[1], inverse[1])};
}

/// The problem of one variable's rows in both precision matrices.
class FusedColumn {
public:
    FusedColumn(const FusedProblem& problem, FusedFit& fit)
        : problem_(problem), fit_(fit), p_(fit.models[0].precision.size) {
        for (auto& product : products_) product.resize(p_);
    }

    /// Solves it, updates W and returns how far that moved.
    double update(std::size_t node, double tolerance) {
        node_ = node;
        for (std::size_t k = 0; k < 2; ++k) {
            rows_[k] = fit_.models[k].precision.row(node);
            diagonal_[k] = std::exchange(rows_[k][node], 0);
            std::fill(products_[k].begin(), products_[k].end(), 0);
            for (std::size_t i = 0; i < p_; ++i) add_to_product(k, i, rows_[k][i]);
        }
        const double enough = std::max(column_reduction * pass(), tolerance);
        for (int passes = 1; passes < max_column_passes && moved_ > enough; ++passes) pass();
        return std::max(finish(0), finish(1));
    }

private:
    void add_to_product(std::size_t k, std::size_t i, double amount) {
        if (amount == 0) return;
        const double* covariances = fit_.models[k].covariance.row(i);
        double* __restrict product = products_[k].data();
        for (std::size_t j = 0; j < p_; ++j) product[j] += amount * covariances[j];
    }

    [[nodiscard]] double quadratic(std::size_t k) const {
        double sum = 0;
        for (std::size_t i = 0; i < p_; ++i) sum += rows_[k][i] * products_[k][i];
        return sum;
    }

    double pass() {
        const Both& weight = problem_.weights;
        const Both scale{weight[0] / diagonal_[0], weight[1] / diagonal_[1]};
        const std::array targets{problem_.correlations[0].row(node_), problem_.correlations[1].row(node_)};
        const double lambda1 = fit_.lambda1;
        const double lambda2 = fit_.lambda2;
        moved_ = 0;
        for (std::size_t i = 0; i < p_; ++i) {
            Both pull{};
            for (std::size_t k = 0; k < 2; ++k) pull[k] = -scale[k] * products_[k][i] - weight[k] * targets[k][i];
            const bool stays_zero = (rows_[0][i] == 0) && (rows_[1][i] == 0) &&
                                    (std::max(std::abs(pull[0]), std::abs(pull[1])) <= lambda1 + lambda2) &&
                                    (std::abs(pull[0] + pull[1]) <= 2 * lambda1);
            if (stays_zero || i == node_) continue;
            Both curvature{};
            for (std::size_t k = 0; k < 2; ++k) {
                curvature[k] = scale[k] * fit_.models[k].covariance(i, i);
                pull[k] += curvature[k] * rows_[k][i];
            }
            const Both entries = fused_entries(curvature, pull, lambda1, lambda2);
            for (std::size_t k = 0; k < 2; ++k) {
                const double change = entries[k] - std::exchange(rows_[k][i], entries[k]);
                add_to_product(k, i, change);
                moved_ = std::max(moved_, std::abs(change));
            }
        }
        const double extra = problem_.penalize_diagonal ? lambda1 : 0;
        const Both diagonal =
            fused_diagonals({weight[0] * targets[0][node_] + extra, weight[1] * targets[1][node_] + extra}, weight,
                            {weight[0] * quadratic(0), weight[1] * quadratic(1)}, lambda2);
        moved_ = std::max({moved_, std::abs(diagonal[0] - diagonal_[0]), std::abs(diagonal[1] - diagonal_[1])});
        diagonal_ = diagonal;
        return moved_;
    }

    /// Gives W the column that belongs to this row of K, which keeps it positive definite.
    double finish(std::size_t k) {
        Square& covariance = fit_.models[k].covariance;
        const double residual_variance = 1 / diagonal_[k];
        products_[k][node_] = -1 - quadratic(k) * residual_variance;
        rows_[k][node_] = diagonal_[k];
        double change = 0;
        for (std::size_t i = 0; i < p_; ++i) {
            const double value = -products_[k][i] * residual_variance;
            change = std::max(change, std::abs(value - covariance(node_, i)));
            covariance(node_, i) = covariance(i, node_) = value;
        }
        return change * diagonal_[k];
    }

    const FusedProblem& problem_;
    FusedFit& fit_;
    std::size_t p_;
    std::size_t node_ = 0;
    std::array<double*, 2> rows_{};  ///< With a zero in place of the diagonal entry.
    Both diagonal_{};
    std::array<std::vector<double>, 2> products_;  ///< W times the row.
    double moved_ = 0;                             ///< In the last pass.
};

/// The W must start within the new penalties of the S. A far smaller penalty would leave little of the old solution.
void make_valid_start(const FusedProblem& problem, double lambda1, double lambda2, FusedFit& fit) {
    double keep = fit.models[0].precision.size == 0 ? 0 : 1;
    if (lambda1 < fit.lambda1) keep = std::min(keep, lambda1 / fit.lambda1);
    if (lambda2 < fit.lambda2) keep = std::min(keep, lambda2 / fit.lambda2);
    for (std::size_t k = 0; k < 2; ++k) {
        if (keep < 0.5) {
            fit.models[k] = cold_start(problem.correlations[k], lambda1 / problem.weights[k]);
        } else if (keep < 1) {
            shrink_towards(fit.models[k].covariance, problem.correlations[k], keep);
        }
    }
    fit.lambda1 = lambda1;
    fit.lambda2 = lambda2;
}

}  // namespace

void solve_fused(const FusedProblem& problem, double lambda1, double lambda2, double tolerance, FusedFit& fit) {
    const std::size_t p = problem.correlations[0].size;
    make_valid_start(problem, lambda1, lambda2, fit);
    FusedColumn column(problem, fit);
    fit.converged = false;
    for (int sweep = 0; sweep < max_fused_sweeps && !fit.converged; ++sweep) {
        double change = 0;
        for (std::size_t node = 0; node < p; ++node) change = std::max(change, column.update(node, tolerance));
        fit.converged = change <= tolerance;
    }
    // Both groups take an edge from the same end, the one solved last, so that fused entries stay equal.
    for (GaussianModel& model : fit.models) {
        for (std::size_t i = 0; i < p; ++i) {
            for (std::size_t j = 0; j < i; ++j) model.precision(j, i) = model.precision(i, j);
        }
    }
}

double fusing_penalty(const FusedProblem& problem, double lambda1) {
    const auto& [correlations, weights, penalize_diagonal] = problem;
    const std::size_t p = correlations[0].size;
    const double pooled_lambda = 2 * lambda1 / (weights[0] + weights[1]);
    Square pooled = correlations[0];
    shrink_towards(pooled, correlations[1], weights[0] / (weights[0] + weights[1]));
    for (std::size_t i = 0; penalize_diagonal && i < p; ++i) pooled(i, i) += pooled_lambda;
    GaussianModel shared = cold_start(pooled, pooled_lambda);
    GlassoSolver(p).solve(pooled, pooled_lambda, 1e-9, shared);

    // Whatever part of a group's gradient lambda1 cannot hold, lambda2 must.
    double needed = 0;
    for (std::size_t k = 0; k < 2; ++k) {
        for (std::size_t i = 0; i < p; ++i) {
            for (std::size_t j = 0; j <= i; ++j) {
                const double gradient = weights[k] * (correlations[k](i, j) - shared.covariance(i, j));
                needed = std::max(needed, std::abs(gradient) - (i != j || penalize_diagonal ? lambda1 : 0));
            }
        }
    }
    return std::min(needed + 1e-7, 1.0);  // At the very boundary, rounding would decide whether they are equal.
}

}  // namespace mnm
