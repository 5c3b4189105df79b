#pragma once

#include "methods/test/sample.hpp"

/// How the variance of a column depends on the moderator. Columns carry the `roots` of the rows' weights.
namespace mnm::test {

/// Whether it does beyond doubt, by Koenker's test: the regression of the squares on the moderator.
[[nodiscard]] bool spread_differs(const Values& residual, const Coded& moderator, const Values& roots);

/// Per row, a constant over the column's sd in the row's group or at its value of the moderator. The variance of a
/// group is drawn towards the common one by the weight of `prior_rows`, so that none is zero.
[[nodiscard]] Values inverse_sds(const Values& residual, const Coded& moderator, const Values& roots,
                                 double prior_rows);

}  // namespace mnm::test
