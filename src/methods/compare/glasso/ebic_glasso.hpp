#pragma once

#include <cstddef>
#include <deque>
#include <vector>

#include "methods/compare/glasso/forest.hpp"
#include "methods/compare/glasso/glasso.hpp"
#include "methods/compare/glasso/penalty_grid.hpp"

namespace mnm {

/// The graphical lasso at one step of the grid.
struct GlassoPoint {
    int step = 0;
    double lambda = 0;
    double deviance = 0;  ///< n (tr(SK) - log det K).
    double ebic = 0;
    bool converged = true;
    GaussianModel model;
};

/// The graphical lasso whose penalty has the least extended BIC, deviance + edges (log n + 4 gamma log p), on the grid
/// below the largest absolute correlation (Foygel and Drton 2010). Among equals the smallest penalty wins.
///
/// A permutation test does this thousands of times, so the bounded search solves few of the 100 penalties. The
/// deviance never rises as the penalty falls. Hence between two solved penalties the EBIC is at least the deviance of
/// the smaller plus the cost of the edges that are firm between them, and a stretch where that exceeds the best so far
/// is passed over; any other is halved. The unpenalised estimate, the inverse of S, closes the last stretch. At the
/// sparse end, where most choices fall, closed forms replace the solver.
class EbicGlasso {
public:
    EbicGlasso(std::size_t variables, double gamma, GridSearch search);

    /// A singular correlation matrix is first replaced by the nearest positive definite one.
    /// The result is valid until the next call.
    const GlassoPoint& select(const Square& correlation, std::size_t rows);

private:
    void prepare(const Square& correlation);
    void walk_grid();
    void walk_forests(GlassoPoint& last);
    void search_between(const GlassoPoint& sparser, const GlassoPoint& denser, std::size_t depth);
    [[nodiscard]] int step_with_more_edges(const GlassoPoint& from, double more);
    void solve(int step, const GlassoPoint& sparser, const GlassoPoint& denser, GlassoPoint& point);
    GlassoPoint& spare_point(std::size_t depth);

    double gamma_;
    GridSearch search_;
    GlassoSolver solver_;
    Forest forest_;

    double rows_ = 0;
    double edge_cost_ = 0;
    double largest_ = 0;
    GlassoPoint unpenalised_;  ///< One step past the grid; its covariance matrix is S.
    GlassoPoint best_;
    std::deque<GlassoPoint> spare_;
    Square scratch_;
};

}  // namespace mnm
