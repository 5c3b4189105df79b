#pragma once

#include <vector>

#include "base/executor.hpp"
#include "model/model.hpp"

namespace mnm {

/// The thresholded regressions of all nodes, or of all models of a sequential search, as tasks of the executor.
[[nodiscard]] std::vector<NodeFit> fit_nodes(const Dataset& data, const std::vector<Scaling>& scalings,
                                             const FitOptions& options, Executor& executor);

class Workspace;

/// The same for one model, on a workspace that the caller has further use for.
[[nodiscard]] std::vector<NodeFit> fit_nodes(const Workspace& work, Executor& executor);

}  // namespace mnm
