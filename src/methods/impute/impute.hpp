#pragma once

#include <vector>

#include "base/executor.hpp"
#include "data/gaps.hpp"
#include "model/options.hpp"

namespace mnm {

/// `options.imputations` imputations of data without a defect, which keep the effects that a fit with these options
/// looks for (see terms.hpp and chain.hpp). Each is a task, and depends on the seed and its number alone.
[[nodiscard]] std::vector<Fills> impute(const Dataset& data, const FitOptions& options, Executor& executor);

}  // namespace mnm
