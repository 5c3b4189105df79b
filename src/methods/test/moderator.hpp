#pragma once

#include <span>
#include <string>
#include <vector>

#include "methods/test/result.hpp"
#include "methods/test/sample.hpp"

namespace mnm::test {

/// A moderator at one time, as the permutations use it. A unit is a row or a cluster.
///
/// An edge has a weighted influence W in each row. The sum of W times a loading over a unit's rows is that unit's
/// score, and the sum of the scores times a contrast is a change of the edge. Contrasts are permuted among the units.
/// They carry the weights, so that they sum to zero in any order. With `Shuffle::within` the loadings are the
/// moderator's deviations from its cluster's mean, and the one contrast is a random sign: what the edge is in a cluster
/// then cancels, and clusters may differ in their edges and even in how those are moderated.
struct Moderator {
    Shuffle shuffle = Shuffle::rows;
    Matrix loadings;   ///< Columns over the rows.
    Matrix contrasts;  ///< Columns over the units.
    std::size_t informative_units = 0;
    std::size_t smallest_group = 0;
    std::vector<std::string> levels;
    Matrix to_levels;  ///< Per level: its product with W is how far the edge lies there from its pooled strength.
};

/// Both kinds of column are orthogonal to the adjusters, so a covariate that moderates does not pass for the moderator.
/// Throws an InputError if nothing is left of the moderator then.
[[nodiscard]] Moderator code_moderator(const Sample& sample, int variable, std::size_t time);

/// Per unit, the weighted mean of a column over the rows.
[[nodiscard]] Values unit_means(const Sample& sample, std::span<const double> column);
/// The column less those means.
[[nodiscard]] Values within_units(const Sample& sample, Values column);
/// Per unit, the mean weight of its rows.
[[nodiscard]] Values unit_weights(const Sample& sample);

}  // namespace mnm::test
