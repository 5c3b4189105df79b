#pragma once

#include <cstddef>
#include <vector>

#include "methods/compare/glasso/square.hpp"

namespace mnm {

/// A precision matrix K with its inverse W.
struct GaussianModel {
    Square precision;
    Square covariance;
};

/// Moves a covariance matrix the share 1 - `keep` of the way to the sample's. A solution lies within its penalty of
/// the sample's matrix, so this makes it a valid start for a penalty `keep` times as large.
void shrink_towards(Square& covariance, const Square& sample, double keep);

/// The empty network, made a valid start for `lambda`.
[[nodiscard]] GaussianModel cold_start(const Square& correlation, double lambda);

/// The graphical lasso: K minimises  tr(SK) - log det K + lambda sum_{i != j} |K_ij|.
///
/// Block coordinate ascent on the dual (Friedman, Hastie and Tibshirani 2008): in turn, each column of W becomes the
/// fitted values of a lasso of its variable on the others. That lasso is solved exactly on its active set, so a sweep
/// costs O(p (d^3 + d p)) for nodes of degree d. One solver serves any number of problems without allocating.
class GlassoSolver {
public:
    explicit GlassoSolver(std::size_t variables);

    /// Improves `model`, whose W must be positive definite, within `lambda` of S and equal to it on the diagonal,
    /// until no entry moves by more than `tolerance` residual variances. Returns whether that was reached.
    bool solve(const Square& correlation, double lambda, double tolerance, GaussianModel& model);

private:
    struct Neighbour {
        std::size_t node;
        double sign;
        double slope;
    };

    double update_column(const Square& correlation, double lambda, std::size_t node, GaussianModel& model);
    void solve_active(const Square& covariance, const double* target, double lambda);
    bool step_to_solution();

    std::vector<Neighbour> active_;
    std::vector<double> solution_;
    std::vector<double> fitted_;
    Square system_;
};

}  // namespace mnm
