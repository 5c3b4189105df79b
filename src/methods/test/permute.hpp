#pragma once

#include <cstdint>
#include <vector>

#include "base/executor.hpp"
#include "methods/test/moderator.hpp"
#include "methods/test/residuals.hpp"

namespace mnm::test {

/// An edge by the places of its response and its predictor in `Residuals`.
struct RankedEdge {
    std::uint32_t response = 0;
    std::uint32_t predictor = 0;
    double statistic = 0;

    void fields(auto& visit) { visit(response, predictor, statistic); }
};

/// For each draw, of which the first is the sample as it is, figures over all edges. An edge's scores have unit
/// variance over the units, its change is S = sum(contrast * score), and the variance of that is V = sum(contrast^2 *
/// score^2). Several contrasts add their S^2 and their V.
struct Draws {
    Values changes;                 ///< The sum of S^2.
    Values variances;               ///< The sum of V.
    Values largest;                 ///< The largest S^2 / V.
    std::vector<RankedEdge> edges;  ///< The largest S^2 / V of the first draw, descending.

    void fields(auto& visit) { visit(changes, variances, largest, edges); }
};

struct DrawOptions {
    std::uint64_t seed = 1;
    std::uint64_t stream = 0;  ///< Tells the moderators apart.
    std::uint64_t permutations = 0;
    std::uint64_t kept_edges = 0;

    void fields(auto& visit) { visit(seed, stream, permutations, kept_edges); }
};

/// Adds to `draws` the edges of the predictors at one time: at the lag with this index, or 0. A task takes a tile of
/// the edges and a block of the draws, as two matrix products: (contrasts + 1) n multiplications for each edge and
/// draw.
void add_draws(Draws& draws, const Sample& sample, const Moderator& moderator, const Residuals& residuals,
               std::size_t lag_index, const DrawOptions& options, Executor& executor);

}  // namespace mnm::test
