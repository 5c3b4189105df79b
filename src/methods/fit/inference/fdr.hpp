#pragma once

#include "base/executor.hpp"
#include "model/model.hpp"

namespace mnm {

/// `Selection::fdr`: sets the nodes and effects of a model that has all else.
///
/// 1. Every effect that any node's lasso selects is *adjusted for*.
/// 2. One scan per node names the candidates with the largest scores; in a small model that is all of them.
/// 3. Each is tested given the others that are adjusted for (see p_value.hpp), and Benjamini and Hochberg's rule picks
///    among the pairs, and among the triples. A candidate that was not named counts with p = 1. Where triples are
///    many, their p-values are first calibrated on a blind sample of them.
/// 4. The findings are adjusted for as well, and step 3 is repeated. The set only grows: were it replaced, two
///    correlated effects could hide each other in one round and both pass in the next.
/// 5. The findings are fitted without a penalty.
void select_by_fdr(const Dataset& data, Model& model, Executor& executor);

}  // namespace mnm
