#pragma once

#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "base/family.hpp"
#include "solver/design.hpp"

namespace mnm {

/// The penalty is lambda * sum_j penalty_j * (alpha |b_j| + (1 - alpha) b_j^2 / 2), on standardised columns; for a
/// Gaussian response the squares are divided by its sd. penalty_j is 1 for a base column and 0 for a covariate.
struct Penalty {
    double alpha = 1;
    double product = 1;  ///< penalty_j of a product.
};

/// A non-zero coefficient of a term on its original scale, not standardised.
struct Estimate {
    Term term;
    int category = 0;
    double value = 0;
};

struct Solution {
    std::vector<double> intercepts;   ///< One per category of a multinomial response, else one.
    std::vector<Estimate> estimates;  ///< Covariates included.
    bool converged = true;
};

struct PathPoint {
    double lambda = 0;
    double deviance = 0;  ///< With weights whose largest is 1; the RSS of a Gaussian response.
    int df = 0;           ///< Candidate columns with a non-zero coefficient.
};

class Path;

/// Which points to solve: lambda_t = lambda_max * ratio^(t / 99), until `done` says so.
struct PathPlan {
    static constexpr int points = 100;

    double ratio = 1e-4;
    std::optional<double> lambda_max;  ///< Instead of the path's own: a fold follows the grid of the full data.
    /// Asked after each point, and true by the last. It depends on the points so far alone, so a solver may start over.
    std::function<bool(const Path&)> done;

    [[nodiscard]] double lambda(double own_lambda_max, int t) const {
        return lambda_max.value_or(own_lambda_max) * std::pow(ratio, t / (points - 1.0));
    }
};

/// The penalised fits of one regression. Its own lambda_max is the least lambda at which only the intercepts and
/// covariates are non-zero, with alpha counted as 0.001 at least; it is 0 if no candidate has a gradient.
class Path {
public:
    virtual ~Path() = default;

    /// Afterwards each of `points()` is optimal among all candidates. Another call, with the same grid and a later
    /// end, extends the path; it solves at least one more point.
    virtual void solve(const PathPlan& plan) = 0;
    [[nodiscard]] virtual std::span<const PathPoint> points() const = 0;
    [[nodiscard]] virtual Solution solution(Index point) const = 0;
    /// The deviance of an unpenalised fit on the terms of the newest point, or a lower estimate of it. For `done`.
    [[nodiscard]] virtual double refit_deviance() const = 0;
};

/// How to fit one regression on any weighting of the rows.
struct Regression {
    Family family = Family::gaussian;
    std::span<const double> response;  ///< Z-scores, counts, or indices of categories.
    std::int64_t terms = 0;            ///< P.
    /// The path on design 0, the full data, or on the training rows of fold 1, 2, ...
    std::function<std::unique_ptr<Path>(std::size_t design, const Penalty&)> path;
    /// The candidates of a screened Gaussian regression, whose folds can be `RoughFold`s.
    const TermSet* screened_terms = nullptr;
};

}  // namespace mnm
