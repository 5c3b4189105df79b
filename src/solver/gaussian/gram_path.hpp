#pragma once

#include <optional>

#include "solver/gaussian/homotopy.hpp"
#include "solver/path.hpp"

namespace mnm {

/// The regression of a node on its candidates, all of which the Gram matrix holds, in the order of `gram_terms`.
[[nodiscard]] GramProblem gram_problem(const GramView& gram, const Layout& layout, const TermSet& terms,
                                       double product_penalty);

/// Takes standardised coefficients back to the original scale of the terms.
[[nodiscard]] Solution unstandardise(const GramProblem& problem, std::span<const int> terms,
                                     std::span<const double> coefficients);

/// Least squares on every term that is not excluded. Of collinear terms, the earlier ones are used.
[[nodiscard]] Solution least_squares(GramProblem problem, double& loss);

/// The lasso or elastic net path (alpha > 0) of a Gaussian response. The lasso is one homotopy; the elastic net changes
/// the Gram matrix with lambda, and takes one for each point.
class GramPath final : public Path {
public:
    GramPath(GramProblem problem, double total_weight, double alpha);
    GramPath(const GramPath&) = delete;
    GramPath& operator=(const GramPath&) = delete;
    ~GramPath() override = default;

    void solve(const PathPlan& plan) override;
    [[nodiscard]] std::span<const PathPoint> points() const override { return points_; }
    [[nodiscard]] Solution solution(Index point) const override;
    [[nodiscard]] double refit_deviance() const override;

    /// The non-zero terms of a point, and their standardised coefficients.
    [[nodiscard]] std::span<const int> terms(Index point) const;
    [[nodiscard]] std::span<const double> coefficients(Index point) const;

private:
    void add_point(double lambda, const Homotopy& at);

    GramProblem problem_;
    double total_weight_;
    double alpha_;
    Homotopy lasso_;
    double lambda_max_;
    std::vector<PathPoint> points_;
    std::vector<Index> starts_ = {0};  ///< Where each point starts in `terms_` and `coefficients_`.
    std::vector<int> terms_;
    std::vector<double> coefficients_;
    bool converged_ = true;
};

}  // namespace mnm
