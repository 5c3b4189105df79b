#pragma once

#include <vector>

#include "base/random.hpp"
#include "data/dataset.hpp"

namespace mnm {

/// A random fold (from 0) for each row. Folds are stratified by every categorical variable at once: rows are placed
/// from the rarest category on, each where its own categories are least represented. Data with `clusters`
/// are divided into whole clusters instead.
[[nodiscard]] std::vector<int> assign_folds(const Dataset& data, int folds, Random random);

}  // namespace mnm
