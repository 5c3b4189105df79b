#pragma once

#include <span>
#include <vector>

#include "solver/glm/active_set.hpp"
#include "solver/glm/columns.hpp"
#include "solver/glm/likelihood.hpp"
#include "solver/glm/secants.hpp"

namespace mnm {

/// Proximal Newton's method on the coefficients that it has been given; all others are zero.
///
/// A step costs two passes over the columns, and a Hessian many more. So a Hessian is kept until the
/// steps made with it have cost as much as a new one, or progress is slow; meanwhile `Secants` make up for its age. The
/// first step at a new lambda starts from the known gradient of the last, which extrapolates the path for free; three
/// to five steps a point are usual.
class Newton {
public:
    /// Starts at the empty model, with an intercept for each predictor as its first coefficients.
    Newton(const Design& design, Family family, std::span<const double> response, int categories);

    /// See `GlmColumns::add`.
    TermScale add_column(Term term) { return columns_->add(term); }
    /// Adds a coefficient at 0, with the penalty that it has at lambda = 1 and its present gradient.
    void add(Direction direction, Shrinkage penalty, double gradient);
    /// Keeps only these coefficients (ascending), which include all that are non-zero.
    void keep(std::span<const Index> places);
    /// Whether it reached the optimum.
    bool minimise(double lambda);
    void move_to(std::vector<double> coefficients);

    /// The largest violation of the optimality conditions that `minimise` leaves.
    [[nodiscard]] double tolerance() const { return 1e-9 * likelihood_.unit(); }
    [[nodiscard]] const Likelihood& likelihood() const { return likelihood_; }
    [[nodiscard]] const GlmColumns& columns() const { return *columns_; }
    [[nodiscard]] std::span<const double> coefficients() const { return x_; }
    [[nodiscard]] double loss() const { return loss_; }
    /// Minus the derivative of the loss.
    [[nodiscard]] std::span<const double> gradients() const { return gradient_; }
    /// The loss that lifting the penalty of the non-zero coefficients would save, if the loss were quadratic.
    [[nodiscard]] double refit_gain() const { return active_.decrement(gradient_) / 2; }
    /// The largest change that one more step would make. It stays near 1 where the optimum lies at infinity.
    [[nodiscard]] double next_step_size();

private:
    void evaluate();
    void renew_hessian();
    [[nodiscard]] std::vector<double> corrected_gradient() const;
    [[nodiscard]] std::vector<double> target(std::span<const double> gradient);
    bool step();
    [[nodiscard]] double objective() const;
    [[nodiscard]] double violation() const;

    Likelihood likelihood_;
    std::unique_ptr<GlmColumns> columns_;
    /// Of an earlier fit. Later directions get the same weights, so it stays positive semi-definite.
    GrowingMatrix hessian_;
    Index hessian_size_ = 0;
    ActiveSet active_;
    Secants secants_;  ///< Of the steps with this Hessian.
    Block<double> eta_;
    double loss_ = 0;
    int steps_with_hessian_ = 0;

    // Per coefficient.
    std::vector<Direction> directions_;
    std::vector<Shrinkage> unit_penalty_;
    std::vector<Shrinkage> penalty_;
    std::vector<double> x_;
    std::vector<double> gradient_;
};

}  // namespace mnm
