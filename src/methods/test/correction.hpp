#pragma once

#include "methods/test/moderator.hpp"
#include "methods/test/residuals.hpp"

namespace mnm::test {

/// The means and sds were fitted to the moderator as it is, and not to its permutations. That makes the expected square
/// of an observed change larger than its sum of squared scores, by a share of the order 1 / n. For one edge this is
/// nothing, but summed over many it would reject true nulls. The result is the ratio of the two, for unrelated nodes.
[[nodiscard]] double variance_correction(const Sample& sample, const Moderator& moderator, const Residuals& residuals);

}  // namespace mnm::test
